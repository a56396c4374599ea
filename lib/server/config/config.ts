import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { parseEnv } from 'node:util';
import type { LevelWithSilent } from 'pino';
import { processWide } from './process-wide';
import { settings } from './settings';
import { StartError } from './start-error';

export interface Config {
  host: string;
  port: number;
  /** An origin, without a trailing slash. */
  baseUrl?: string;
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
  return {
    host: data.HOST,
    port: data.PORT,
    baseUrl: data.BASE_URL ?? data.NEXT_PUBLIC_BASE_URL,
    dataDir: resolve(/* turbopackIgnore: true */ data.DATA_DIR),
    databaseUrl: data.DATABASE_URL,
    serverKey: data.SERVER_KEY,
    historyVersions: data.HISTORY_VERSIONS,
    quotaBytes: data.ACCOUNT_QUOTA_MB * 1024 * 1024,
    accessTokenSeconds: data.ACCESS_TOKEN_SECONDS,
    refreshTokenDays: data.REFRESH_TOKEN_DAYS,
    breachUpstreamUrl: data.BREACH_UPSTREAM_URL,
    logLevel: data.LOG_LEVEL,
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
