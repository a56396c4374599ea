import { attestationApi } from '@/lib/protocol/api/attestation';
import { attestationKey } from '@/lib/server/attestation/attest';
import { route } from '@/lib/server/http/route';

export const GET = route(attestationApi.getAttestationKey, attestationKey);
