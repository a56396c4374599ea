import { serviceApi } from '@/lib/protocol/api/service';
import { openApiDocument } from '@/lib/protocol/openapi';
import { route } from '@/lib/server/http/route';

const document = openApiDocument();

export const GET = route(serviceApi.openApi, async () => document);
