import { factorDemand, type FactorDemand, type SecondFactor } from '@/lib/protocol/api/passkey-fields';
import { hasCode } from '@/lib/protocol/errors';
import type { Device } from './device';

/** What the client may need from its user in the middle of some work. */
export interface Prompts {
  'second-factor': { request: FactorDemand; answer: SecondFactor };
  /** `pin` says whether the PIN will do. The master password always does. */
  confirm: { request: { action: string; pin: boolean }; answer: { pin: string } | { password: string } };
  /** The page at `url` runs Cloudflare's check, and gives a token. */
  turnstile: { request: { url: string }; answer: { token: string } };
}

/** Asks until `submit` takes an answer, showing what it throws. It fails if the user gives up. */
export type Prompt = <Kind extends keyof Prompts>(
  kind: Kind,
  request: Prompts[Kind]['request'],
  submit: (answer: Prompts[Kind]['answer']) => Promise<void>,
) => Promise<void>;

/** Sends without a second factor, and again with one if the server wants it and the device can ask. */
export async function withSecondFactor<T>(
  { prompt }: Pick<Device, 'prompt'>,
  send: (factor?: SecondFactor) => Promise<T>,
): Promise<T> {
  try {
    return await send();
  } catch (error) {
    const demand = hasCode(error, 'second_factor_required') && factorDemand.safeParse(error.extra).data;
    if (!demand || !prompt) throw error;
    let result: T | undefined;
    await prompt('second-factor', demand, async (factor) => void (result = await send(factor)));
    return result as T;
  }
}
