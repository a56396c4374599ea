import { attachmentApi } from '@/lib/protocol/api/attachments';
import { createAttachment } from '@/lib/server/attachments/attachments';
import { route } from '@/lib/server/http/route';

export const POST = route(attachmentApi.createAttachment, ({ caller, body }) => createAttachment(caller, body));
