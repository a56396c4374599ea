import * as z from 'zod';

export const base64url = (most: number): z.ZodString =>
  z
    .string()
    .max(most)
    .regex(/^[\w-]*$/, 'must be base64url');

const credential = { id: base64url(1400), rawId: base64url(1400), type: z.literal('public-key') };

/** Extensions' results are left out on purpose: the PRF's output is a key. */
export const passkeyAssertion = z
  .object({
    ...credential,
    response: z.object({
      clientDataJSON: base64url(4096),
      authenticatorData: base64url(4096),
      signature: base64url(2048),
    }),
  })
  .describe('What `navigator.credentials.get` gave, as JSON.');
export type PasskeyAssertion = z.infer<typeof passkeyAssertion>;

export const passkeyAttestation = z
  .object({
    ...credential,
    response: z.object({
      clientDataJSON: base64url(4096),
      attestationObject: base64url(32_768),
      transports: z
        .array(z.string().regex(/^[a-z-]{1,20}$/))
        .max(10)
        .default([]),
    }),
  })
  .describe('What `navigator.credentials.create` gave, as JSON.');
export type PasskeyAttestation = z.input<typeof passkeyAttestation>;

/** Only these members reach the browser's WebAuthn calls, whatever else a server sends. */
export const passkeyRequest = z.object({
  challenge: base64url(200),
  allow: z.array(z.object({ id: base64url(1400), transports: z.array(z.string()) })),
});
export type PasskeyRequest = z.infer<typeof passkeyRequest>;

export const secondFactor = z
  .union([z.object({ code: z.string().max(40) }), z.object({ passkey: passkeyAssertion })])
  .describe(
    "An authenticator's code or a backup code, or a passkey's answer to the challenge in `second_factor_required`.",
  );
export type SecondFactor = z.infer<typeof secondFactor>;

/** The further members of the error `second_factor_required`. */
export const factorDemand = z.object({ totp: z.boolean(), passkey: passkeyRequest.nullable() });
export type FactorDemand = z.infer<typeof factorDemand>;
