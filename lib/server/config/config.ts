import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { parseEnv } from 'node:util';
import type { LevelWithSilent } from 'pino';
import type { z } from 'zod';
import { processWide } from './process-wide';
import { settings } from './settings';
import { StartError } from './start-error';

export interface FailureLimit {
  failures: number;
  seconds: number;
}

export interface Config {
  host: string;
  port: number;
  /** An origin, without a trailing slash. */
  baseUrl?: string;
  /** `baseUrl`, or else the address on localhost. Links and passkeys go by it, never by a request's Host. */
  publicUrl: string;
  /** Absolute. */
  dataDir: string;
  /** Unset when the embedded PostgreSQL is used; `databaseUrl()` in lib/server/db covers both cases. */
  databaseUrl?: string;
  /** Unset when the key is a file; `serverKey()` in lib/server/keys covers both cases. */
  serverKey?: Uint8Array;
  historyVersions: number;
  quotaBytes: number;
  accessTokenSeconds: number;
  refreshTokenDays: number;
  /** Without a trailing slash. Unset when the breach check is not offered. */
  breachUpstreamUrl?: string;
  activityDays: number;
  /** Unset when mail is printed. */
  smtp?: { host: string; port: number; secure: boolean; user?: string; pass?: string };
  mailFrom: string;
  signInLimits: { perMinute: number; lockout: FailureLimit; addressBlock: FailureLimit };
  logLevel: LevelWithSilent;
}

type Variables = Record<string, string | undefined>;

const current = processWide<Config>('config');

/** The settings from the environment and ./.env, read once. */
export function config(): Config {
  return (current.value ??= parseConfig({ ...readEnvFile(), ...process.env }));
}

/** An empty value counts as unset. The error for a bad value names the setting and never repeats the value. */
export function parseConfig(variables: Variables): Config {
  const given = Object.entries(variables).map(([name, value]) => [name, value?.trim() || undefined]);
  const { data, error } = settings.safeParse(Object.fromEntries(given));
  if (error) {
    const problems = error.issues.map(({ path, message }) => `${path.join('.')} ${message}`);
    throw new StartError(`${problems.join('; ')}.`);
  }
  const baseUrl = data.BASE_URL ?? data.NEXT_PUBLIC_BASE_URL;
  const publicUrl = baseUrl ?? new URL(`http://localhost:${data.PORT}`).origin;
  return {
    host: data.HOST,
    port: data.PORT,
    baseUrl,
    publicUrl,
    dataDir: resolve(/* turbopackIgnore: true */ data.DATA_DIR),
    databaseUrl: data.DATABASE_URL,
    serverKey: data.SERVER_KEY,
    historyVersions: data.HISTORY_VERSIONS,
    quotaBytes: data.ACCOUNT_QUOTA_MB * 1024 * 1024,
    accessTokenSeconds: data.ACCESS_TOKEN_SECONDS,
    refreshTokenDays: data.REFRESH_TOKEN_DAYS,
    breachUpstreamUrl: data.BREACH_UPSTREAM_URL,
    activityDays: data.ACTIVITY_DAYS,
    smtp: smtpOf(data, variables),
    mailFrom: data.SMTP_FROM ?? `Strongroom <strongroom@${new URL(publicUrl).hostname}>`,
    signInLimits: {
      perMinute: data.SIGN_IN_ATTEMPTS_PER_MINUTE,
      lockout: { failures: data.LOCKOUT_FAILURES, seconds: data.LOCKOUT_SECONDS },
      addressBlock: { failures: data.ADDRESS_BLOCK_FAILURES, seconds: data.ADDRESS_BLOCK_SECONDS },
    },
    logLevel: data.LOG_LEVEL,
  };
}

function smtpOf(data: z.output<typeof settings>, { SMTP_PASS }: Variables): Config['smtp'] {
  if (!data.SMTP_HOST) return undefined;
  if (Boolean(data.SMTP_USER) !== Boolean(data.SMTP_PASS)) throw new StartError('SMTP_USER and SMTP_PASS go together.');
  const secure = data.SMTP_SECURE ?? data.SMTP_PORT === 465;
  // A password is not trimmed.
  return {
    host: data.SMTP_HOST,
    port: data.SMTP_PORT ?? (secure ? 465 : 587),
    secure,
    user: data.SMTP_USER,
    pass: data.SMTP_PASS && SMTP_PASS,
  };
}

function readEnvFile(): Variables {
  try {
    return parseEnv(readFileSync(/* turbopackIgnore: true */ '.env', 'utf8')) as Variables;
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    // A folder of that name is usually a Python environment.
    if (code === 'ENOENT' || code === 'EISDIR') return {};
    throw new StartError(`The .env file in this folder can't be read (${code}).`);
  }
}
