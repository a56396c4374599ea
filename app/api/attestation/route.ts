import { attestationApi } from '@/lib/protocol/api/attestation';
import { attest } from '@/lib/server/attestation/attest';
import { route } from '@/lib/server/http/route';

export const GET = route(attestationApi.attest, ({ query }) => attest(query.nonce));
