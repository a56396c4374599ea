import { mailApi } from '@/lib/protocol/api/mail';
import { sendVerification } from '@/lib/server/account/email';
import { route } from '@/lib/server/http/route';

export const POST = route(mailApi.resendVerification, ({ caller }) => sendVerification(caller.accountId));
