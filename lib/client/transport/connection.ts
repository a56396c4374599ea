import type { Bytes } from '@/lib/crypto/bytes';
import { authApi, type Tokens } from '@/lib/protocol/api/auth';
import type { Endpoint, RequestOf, ResponseOf } from '@/lib/protocol/api/endpoint';
import { hasCode } from '@/lib/protocol/errors';
import { call, callRaw, type AnyRequest } from './call';

/** Where a device keeps its tokens between requests. */
export interface TokenKeeper {
  load(): Promise<Tokens | undefined>;
  save(tokens: Tokens): Promise<void>;
  /** Trades the refresh token, or the cookie where there is none, for new tokens. */
  refresh(refreshToken: string | undefined, signal: AbortSignal): Promise<Tokens>;
  /** Keeps the device's other tabs or processes from refreshing at the same moment. */
  exclusive<T>(work: () => Promise<T>): Promise<T>;
}

/**
 * Calls the API as a signed-in device. It renews the access token when the server refuses it, not by the clock,
 * which may be wrong.
 */
export class Connection {
  readonly #closing = new AbortController();
  #renewal: Promise<string> | undefined;
  #token: string | undefined;
  /** Tried once if the refresh token is refused. Undefined means that the user has to be asked. */
  signInAfresh: (() => Promise<Tokens | undefined>) | undefined;
  /** Runs before that, and may throw in its place. */
  onRefused: (() => Promise<void>) | undefined;
  /** Gets the PIN or the master password to the server, for a sensitive action. */
  confirm: ((action: string) => Promise<void>) | undefined;

  constructor(
    readonly server: string,
    private readonly keeper: TokenKeeper,
    /** No token is sent unless it resolves. */
    private readonly checkServer?: () => Promise<void>,
  ) {}

  /** Aborted once the connection is closed. */
  get signal(): AbortSignal {
    return this.#closing.signal;
  }

  call<E extends Endpoint>(endpoint: E, request: RequestOf<E>): Promise<ResponseOf<E>> {
    const send = (): Promise<ResponseOf<E>> =>
      this.authorised((token) => call(this.server, endpoint, request, { token, signal: this.signal }));
    return send().catch(async (error: unknown) => {
      if (!hasCode(error, 'confirmation_required') || !this.confirm) throw error;
      await this.confirm(endpoint.summary);
      return send();
    });
  }

  /** For an endpoint whose body or answer is not JSON. It stops reading after `most` bytes. */
  callRaw(
    endpoint: Endpoint,
    request: AnyRequest,
    { signal, ...rest }: { signal?: AbortSignal; most?: number; paced?: boolean } = {},
  ): Promise<Bytes> {
    const options = { ...rest, signal: signal ? AbortSignal.any([signal, this.signal]) : this.signal };
    return this.authorised((token) => callRaw(this.server, endpoint, request, { ...options, token }));
  }

  /** `send` runs a second time, with a new token, if it fails with `unauthorized`. */
  async authorised<T>(send: (token: string) => Promise<T>): Promise<T> {
    await this.checkServer?.();
    const token = (this.#token ??= (await this.keeper.load())?.access_token || undefined) ?? (await this.renew());
    try {
      return await send(token);
    } catch (error) {
      if (!hasCode(error, 'unauthorized')) throw error;
      return send(this.#token !== undefined && this.#token !== token ? this.#token : await this.renew());
    }
  }

  /** A new access token, good for its whole lifetime. */
  renew(): Promise<string> {
    return (this.#renewal ??= this.keeper
      .exclusive(async () => {
        const { refresh_token } = await this.#refreshBody();
        const tokens = await this.keeper.refresh(refresh_token, this.signal).catch(async (error: unknown) => {
          if (!hasCode(error, 'unauthorized')) throw error;
          await this.onRefused?.();
          const afresh = this.signInAfresh;
          this.signInAfresh = undefined;
          return (await afresh?.()) ?? Promise.reject(error);
        });
        return this.adopt(tokens);
      })
      .finally(() => (this.#renewal = undefined)));
  }

  async adopt({ access_token, expires_in, refresh_token }: Tokens): Promise<string> {
    await this.keeper.save({ access_token, expires_in, refresh_token });
    return (this.#token = access_token);
  }

  async logout(): Promise<void> {
    await this.checkServer?.();
    await call(this.server, authApi.logout, { body: await this.#refreshBody() });
  }

  /** Requests under way fail with `reason`. */
  close(reason: Error): void {
    this.#closing.abort(reason);
  }

  async #refreshBody(): Promise<{ refresh_token?: string }> {
    return { refresh_token: (await this.keeper.load())?.refresh_token ?? undefined };
  }
}
