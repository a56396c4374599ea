import { Secret } from 'otpauth';
import { finishTotp, startTotp } from '@/lib/client/security/factors';
import { PASSWORD } from './accounts';
import { sql } from './database';
import { mustNotLeak } from './leaks.js';
import { codeOf } from './totp';

export { codeOf };

/** `freshCode` stands in for waiting until the next code is due. */
export async function addTotp(session, password = PASSWORD) {
  const { token, seed } = await startTotp(session, password);
  const { id, backup_codes } = await finishTotp(session, token, codeOf(seed));
  mustNotLeak(
    token,
    seed,
    Buffer.from(Secret.fromBase32(seed).bytes).toString('hex'),
    ...(backup_codes ?? []).map((code) => code.replaceAll('-', '')),
  );
  const forgetLastCode = 'UPDATE factors SET counter = 0 WHERE id = $1';
  const freshCode = () => sql(forgetLastCode, [id]).then(() => codeOf(seed));
  return { id, seed, backupCodes: backup_codes, freshCode };
}

/** The device, answering each question with what `answer` gives for it. `asked` lists the questions. */
export function answering(device, answer) {
  const asked = [];
  const prompt = async (kind, request, submit) => {
    asked.push({ kind, ...request });
    await submit(await answer(request));
  };
  return Object.assign(device, { prompt, asked });
}
