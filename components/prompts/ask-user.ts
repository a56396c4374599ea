import { Store } from '@/components/ui/store';
import type { Prompt, Prompts } from '@/lib/client/account/prompts';

export type Question = {
  [Kind in keyof Prompts]: {
    kind: Kind;
    request: Prompts[Kind]['request'];
    /** Rejects with what to show. Once it resolves, the question is gone. */
    answer(answer: Prompts[Kind]['answer']): Promise<void>;
    cancel(): void;
  };
}[keyof Prompts];

export const questions = new Store<{ open: Question | null }>({ open: null });

/** How the worker asks. A newer question takes the place of an older. */
export const askUser: Prompt = (kind, request, submit) =>
  new Promise((resolve, reject) => {
    questions.state.open?.cancel();
    const close = (): void => void (questions.state.open === question && questions.set({ open: null }));
    const question = {
      kind,
      request,
      answer: (answer: Parameters<typeof submit>[0]) => submit(answer).then(close).then(resolve),
      cancel() {
        close();
        reject(Object.assign(new Error('Cancelled.'), { code: 'cancelled' }));
      },
    } as Question;
    questions.set({ open: question });
  });
