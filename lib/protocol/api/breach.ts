import * as z from 'zod';
import type { Endpoint } from './endpoint';

export const PREFIX_LENGTH = 5;

/** Over ten times a real range with its padding. */
export const RANGE_BYTES = 1024 * 1024;

const ROW = /^[\dA-F]{35}:\d{1,15}$/i;

/** The `SUFFIX:COUNT` rows of a range, in upper case. Null unless the text is such rows and nothing else. */
export function rowsOfRange(text: string): string[] | null {
  const rows = text.trim().split(/\r?\n/);
  return rows.every((row) => ROW.test(row)) ? rows.map((row) => row.toUpperCase()) : null;
}

export const breachApi = {
  getBreachStatus: {
    method: 'GET',
    path: '/api/breach/status',
    summary: 'Does this server offer the breach check?',
    access: 'account',
    response: z.object({ enabled: z.boolean() }),
  },
  getBreachRange: {
    method: 'GET',
    path: '/api/breach',
    summary: 'Get the breached passwords whose SHA-1 starts with a prefix',
    description:
      'The answer is ASCII, with a `SUFFIX:COUNT` line for each hash. A count of 0 is padding. ' +
      'An empty answer means that the range could not be checked.',
    access: 'account',
    query: z.object({ prefix: z.string().regex(/^[\dA-Fa-f]{5}$/, 'must be five hexadecimal characters') }),
    gives: 'text/plain',
    errors: ['too_many_requests'],
  },
} as const satisfies Record<string, Endpoint>;
