import { errorResponse } from '@/lib/server/http/error-response';

const unknown = (): Response => errorResponse('not_found', 'There is no such route. /docs lists them.');

export { unknown as DELETE, unknown as GET, unknown as PATCH, unknown as POST, unknown as PUT };
