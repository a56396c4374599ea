import { challengeApi } from '@/lib/protocol/api/challenge';
import { route } from '@/lib/server/http/route';
import { generateChallenge } from '@/lib/server/limits/challenge';

export const GET = route(challengeApi.getChallenge, ({ query }) => generateChallenge(['route', query.route]));
