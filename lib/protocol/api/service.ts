import * as z from 'zod';
import type { Endpoint } from './endpoint';

const alive = z.object({ status: z.literal('ok'), timestamp: z.number().describe('Milliseconds since 1970.') });

export const serviceApi = {
  health: { method: 'GET', path: '/health', summary: 'Is the process alive?', access: 'public', response: alive },
  ready: {
    method: 'GET',
    path: '/ready',
    summary: 'Can it serve?',
    access: 'public',
    response: alive,
    errors: ['unavailable'],
  },
  openApi: {
    method: 'GET',
    path: '/api/openapi.json',
    summary: 'Get the OpenAPI document',
    access: 'public',
    response: z.looseObject({ openapi: z.string() }),
  },
} as const satisfies Record<string, Endpoint>;
