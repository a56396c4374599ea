import { StrongroomError } from '@/lib/protocol/errors';
import { say } from './terminal';

/** All of standard input, as text of at most `most` characters. */
export async function readInput(what: string, most: number): Promise<string> {
  if (process.stdin.isTTY) say(`Enter ${what}, and then Ctrl-D on a line of its own:`);
  const decoder = new TextDecoder('utf-8', { fatal: true });
  const decode = (bytes?: Buffer): string => {
    try {
      return decoder.decode(bytes, { stream: bytes !== undefined });
    } catch {
      throw new StrongroomError('invalid_input', 'Standard input is not text in UTF-8.');
    }
  };
  let text = '';
  for await (const bytes of process.stdin)
    if ((text += decode(bytes as Buffer)).length > most)
      throw new StrongroomError(
        'invalid_input',
        `Standard input has more than ${most.toLocaleString('en')} characters.`,
      );
  return text + decode();
}
