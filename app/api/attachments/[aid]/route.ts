import { attachmentApi } from '@/lib/protocol/api/attachments';
import { abandonAttachment, getAttachment } from '@/lib/server/attachments/attachments';
import { route } from '@/lib/server/http/route';

export const GET = route(attachmentApi.getAttachment, ({ caller, params }) => getAttachment(caller, params.aid));
export const DELETE = route(attachmentApi.abandonAttachment, ({ caller, params }) =>
  abandonAttachment(caller, params.aid),
);
