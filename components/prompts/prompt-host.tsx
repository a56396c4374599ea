import { useEffect, type ReactNode } from 'react';
import { useStore } from '@/components/ui/store';
import { useAnswer } from '@/components/ui/use-answer';
import { questions } from './ask-user';

const loadDialogs = (): Promise<typeof import('./prompt-dialogs')> => import('./prompt-dialogs');

function OpenQuestion(): ReactNode {
  const question = useStore(questions, 'open');
  const { value: dialogs, error } = useAnswer(loadDialogs);
  useEffect(() => void (error && question?.cancel()), [error, question]);
  return question && dialogs && <dialogs.QuestionDialog key={question.kind} question={question} />;
}

/** Shows what the worker asks, above any screen. A question ends with the screen that it was asked on. */
export function PromptHost({ screen }: { screen: string }): ReactNode {
  useEffect(() => () => questions.state.open?.cancel(), [screen]);
  return useStore(questions, 'open') && <OpenQuestion />;
}
