import { hasCode } from '@/lib/protocol/errors';
import type { Caller } from '../auth/authenticate';
import { config, type FailureLimit } from '../config/config';
import { claimedDeviceOf, knownDeviceOf } from '../devices/known-device';
import type { Exchange } from '../http/route';
import { challengeRequired, spendAnswer, type ChallengePurpose } from './challenge';
import { Counter, tooMany } from './counter';
import { networkOf } from './network';
import { CHALLENGE_SECONDS } from './proof-of-work';

/** A count of failures, and what it refuses at its limit. */
interface Bar extends FailureLimit {
  counter: Counter;
  refusal: string;
}

/** A known device that fails this many times as often as a lock-out allows is taken for a stranger. */
const KNOWN_DEVICE_LEEWAY = 2;
/** After the right password, the second factor can be tried for this long without another challenge. */
const SECOND_STEP_SECONDS = 900;

const addressBar = (exchange: Exchange): Bar => ({
  ...config().signInLimits.addressBlock,
  counter: new Counter('address-failures', networkOf(exchange)),
  refusal: 'Too many sign-ins have failed from your address. Devices that have signed in before still can.',
});

const accountBar = (subject: string): Bar => ({
  ...config().signInLimits.lockout,
  counter: new Counter('account-failures', subject),
  refusal: 'Too many sign-ins to this account have failed. Devices that have signed in before still can.',
});

function deviceBar(subject: string, deviceId: string): Bar {
  const { failures, seconds } = config().signInLimits.lockout;
  const counter = new Counter('device-failures', subject, deviceId);
  return {
    failures: failures * KNOWN_DEVICE_LEEWAY,
    seconds,
    counter,
    refusal: 'Too many tries have failed on this device.',
  };
}

/** Otherwise gives the highest of their counts. */
async function refuseIfBarred(bars: Bar[]): Promise<number> {
  let highest = 0;
  for (const { counter, failures, refusal } of bars) {
    const { count, secondsLeft } = await counter.read();
    if (count >= failures) throw tooMany(refusal, secondsLeft);
    highest = Math.max(highest, count);
  }
  return highest;
}

/** Looks at the bars again once the outcome is known, so that guesses made at once learn no more than guesses in turn. */
async function within<T>(bars: Bar[], verify: () => Promise<T>): Promise<T> {
  try {
    const result = await verify();
    await refuseIfBarred(bars);
    return result;
  } catch (error) {
    if (!hasCode(error, 'wrong_credentials', 'wrong_password', 'wrong_second_factor')) {
      await refuseIfBarred(bars);
      throw error;
    }
    for (const { counter, failures, seconds, refusal } of bars) {
      const { count, secondsLeft } = await counter.add(seconds, failures);
      if (count > failures) throw tooMany(refusal, secondsLeft);
    }
    throw error;
  }
}

async function countAttempt(whose: string[]): Promise<void> {
  const { count, secondsLeft } = await new Counter('attempts', ...whose).add(60);
  if (count > config().signInLimits.perMinute) throw tooMany('That is too many sign-in attempts.', secondsLeft);
}

/** A request that is challenged and its answered repeat are one attempt between them. */
async function countChallengedAttempt(exchange: Exchange, whose: string[], purpose: ChallengePurpose): Promise<void> {
  const awaited = new Counter('awaited-answers', ...whose);
  const isAnswered = await spendAnswer(exchange, purpose);
  if (isAnswered && (await awaited.takeBack())) return;
  await countAttempt(whose);
  if (isAnswered) return;
  await awaited.add(CHALLENGE_SECONDS, config().signInLimits.perMinute);
  throw await challengeRequired(exchange, purpose);
}

/**
 * Runs `verify`, which checks a stranger's or an owner's credentials and changes nothing that gives access, within the
 * limits on signing in. An unknown account is counted under its `name`, and so locks like any other.
 */
export async function limitSignIn<T>(
  exchange: Exchange,
  { signInId, name }: { signInId: string | undefined; name: string },
  verify: () => Promise<T>,
): Promise<T> {
  const subject = signInId ?? `unknown ${name}`;
  const deviceId = await knownDeviceOf(exchange, signInId);
  const own = deviceId && deviceBar(subject, deviceId);
  const isExempt = own && (await own.counter.read()).count < own.failures;
  const target = isExempt ? own : accountBar(subject);
  const bars = isExempt ? [target] : [target, addressBar(exchange)];
  const failures = await refuseIfBarred(bars);

  const whose = [subject, isExempt ? deviceId : networkOf(exchange)];
  const halfway = new Counter('right-passwords', ...whose, (await claimedDeviceOf(exchange)) ?? '');
  const isSuspect = !isExempt && failures >= config().challengeAfterFailures && (await halfway.read()).count === 0;
  await (isSuspect ? countChallengedAttempt(exchange, whose, ['sign-in', name]) : countAttempt(whose));
  const result = await within(bars, verify).catch(async (error: unknown) => {
    const isHalfway = hasCode(error, 'second_factor_required', 'account_deleted');
    if (isHalfway) await halfway.add(SECOND_STEP_SECONDS, 2 ** 30);
    // A server too busy to hash has judged nothing, and the client comes back by itself.
    if (isHalfway || hasCode(error, 'too_many_requests')) await new Counter('attempts', ...whose).takeBack();
    throw error;
  });
  await Promise.all([target.counter.reset(), halfway.reset()]);
  return result;
}

/** For credentials that are too long to guess, such as the recovery key: a lock-out must not keep their owner out. */
export async function limitByAddress<T>(
  exchange: Exchange,
  signInId: string | undefined,
  verify: () => Promise<T>,
): Promise<T> {
  const bars = (await knownDeviceOf(exchange, signInId)) ? [] : [addressBar(exchange)];
  await refuseIfBarred(bars);
  return within(bars, verify);
}

/** For the master password or a second factor, asked again of a signed-in device. */
export async function limitProof<T>({ accountId, deviceId }: Caller, verify: () => Promise<T>): Promise<T> {
  const bars = [deviceBar(accountId, deviceId)];
  await refuseIfBarred(bars);
  return within(bars, verify);
}
