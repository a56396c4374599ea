import { authApi } from '@/lib/protocol/api/auth';
import { eraseResumeKey, getResumeKey, holdResumeKey } from '@/lib/server/auth/resume-key';
import { route } from '@/lib/server/http/route';

export const GET = route(authApi.getResumeKey, ({ caller }) => getResumeKey(caller));
export const PUT = route(authApi.holdResumeKey, ({ caller, body }) => holdResumeKey(caller, body.seconds));
export const DELETE = route(authApi.eraseResumeKey, ({ caller }) => eraseResumeKey(caller));
