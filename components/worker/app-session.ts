import { hasProfile, loadProfile, type Device } from '@/lib/client/account/device';
import { owe, settle } from '@/lib/client/account/owed';
import { issueTicket, resume } from '@/lib/client/account/resume';
import { cookieConnection, type Session } from '@/lib/client/account/session';
import { refuseIfUnsent, signOut } from '@/lib/client/account/sign-out';
import { followLiveUpdates } from '@/lib/client/sync/live-updates';
import { StrongroomError } from '@/lib/protocol/errors';
import { AutoLock } from './auto-lock';
import type { AppState } from './backend-api';
import { openVault, type OpenVault } from './open-vault';
import type { PageEvent } from './page-link';
import { joinTabs, type TabMessage } from './tabs';

/** A reload doesn't wait longer than this for a server that hangs; the lock screen works without it. */
const RESUME_PATIENCE_MS = 3000;

const ignore = (): null => null;

/** Takes one tab between signed out, locked and unlocked, in step with the browser's other tabs. */
export class AppSession {
  #open: (OpenVault & { autoLock: AutoLock }) | undefined;
  #closed: AppState = { screen: 'starting' };
  #ticket: string | null = null;
  /** Rises at each lock, so that an unlock begun before it doesn't finish after it. */
  #locks = 0;
  #publishing = false;
  readonly #tellTabs = joinTabs((message) => void this.#hear(message));

  constructor(
    readonly device: Device,
    private readonly tellPage: (event: PageEvent) => void,
  ) {}

  get vault(): OpenVault {
    if (!this.#open) throw new StrongroomError('locked', 'The vault is locked.');
    return this.#open;
  }

  get session(): Session | undefined {
    return this.#open?.session;
  }

  async start(ticket: string | null): Promise<void> {
    this.#settleOwed();
    if (ticket) await Promise.race([this.#resume(ticket), new Promise((done) => setTimeout(done, RESUME_PATIENCE_MS))]);
    if (this.#open) return;
    await this.#showClosed();
    this.#tellTabs({ kind: 'who-is-unlocked' });
  }

  enter(session: Session): void {
    this.#leave();
    const autoLock = new AutoLock({
      limitMs: () => vault.catalog.account.preferences.autoLockMinutes * 60_000,
      lock: () => void this.lock(),
      prolong: (seconds) => void this.#prolong(session, seconds),
    });
    const vault = openVault(session, () => this.#publishSoon());
    this.#open = { ...vault, autoLock };
    session.documents.listen({ stored: () => this.#tellTabs({ kind: 'stored' }) });
    void followLiveUpdates(session, () => this.#tellTabs({ kind: 'reach', state: session.sync.status().state }));
    this.publish();
    autoLock.check();
  }

  touch(): void {
    if (this.#open?.autoLock.touch()) this.#tellTabs({ kind: 'active' });
  }

  wake(): void {
    this.#settleOwed();
    if (this.#open?.autoLock.check()) void this.#open.session.sync.run();
  }

  /** After signing in again, the new sign-in has no resume key yet. */
  renewTicket(): Promise<void> {
    return this.#prolong(this.vault.session, this.vault.catalog.account.preferences.autoLockMinutes * 60);
  }

  async lock(): Promise<void> {
    this.#tellTabs({ kind: 'locked' });
    await Promise.all([owe(this.device, 'owed-lock').catch(ignore), this.#close()]);
    this.#settleOwed();
  }

  async signOut(discardUnsent: boolean): Promise<void> {
    if (!discardUnsent) {
      if (this.session?.documents.waiting) await this.session.sync.run({ pull: false });
      await refuseIfUnsent(this.device);
    }
    this.#tellTabs({ kind: 'locked' });
    this.#leave();
    this.#keepTicket(null);
    await signOut(this.device, cookieConnection(this.device)).finally(() => this.#showClosed());
    this.#tellTabs({ kind: 'signed-out' });
  }

  publish(): void {
    this.#publishing = false;
    this.tellPage({ state: this.#open?.state() ?? this.#closed });
  }

  /** Many changes in one turn reach the page as one. */
  #publishSoon(): void {
    if (this.#publishing) return;
    this.#publishing = true;
    setTimeout(() => this.flush());
  }

  /** Lets the page see a change before the call that made it returns. */
  flush(): void {
    if (this.#publishing) this.publish();
  }

  async #hear(message: TabMessage): Promise<void> {
    switch (message.kind) {
      case 'stored':
        return this.session?.documents.reload().catch(() => this.session?.sync.run());
      case 'reach':
        return this.session?.sync.status().state === message.state ? undefined : this.session?.sync.run();
      case 'active':
        return void this.#open?.autoLock.touch();
      case 'locked':
      case 'signed-out':
        return this.#close();
      case 'who-is-unlocked':
        return void (this.#open && this.#ticket && this.#tellTabs({ kind: 'unlocked', ticket: this.#ticket }));
      case 'unlocked':
        return this.#open ? this.#keepTicket(message.ticket) : this.#resume(message.ticket);
    }
  }

  async #resume(ticket: string): Promise<void> {
    const locks = this.#locks;
    const profile = await loadProfile(this.device.store).catch(ignore);
    const session = profile && (await resume(this.device, profile.email, ticket).catch(ignore));
    if (session && !this.#open && locks === this.#locks) return this.enter(session);
    session?.close();
  }

  async #prolong(session: Session, seconds: number): Promise<void> {
    const ticket = await issueTicket(session, seconds).catch(ignore);
    if (!ticket || this.session !== session) return;
    this.#keepTicket(ticket);
    this.#tellTabs({ kind: 'unlocked', ticket });
  }

  #settleOwed(): void {
    for (const duty of ['owed-lock', 'owed-logout'] as const)
      void settle(this.device, cookieConnection(this.device), duty).catch(ignore);
  }

  #keepTicket(ticket: string | null): void {
    this.#ticket = ticket;
    this.tellPage({ ticket });
  }

  #leave(): void {
    this.#locks++;
    if (!this.#open) return;
    this.#closed = { screen: 'locked', email: this.#open.session.email };
    this.#open.autoLock.stop();
    this.#open.session.close();
    this.#open = undefined;
  }

  async #close(): Promise<void> {
    this.#leave();
    this.#keepTicket(null);
    this.publish();
    await this.#showClosed();
  }

  async #showClosed(): Promise<void> {
    try {
      // A store that can't be read is fatal; a damaged profile only means signing in again.
      const profile = (await hasProfile(this.device.store)) && (await loadProfile(this.device.store).catch(ignore));
      this.#closed = profile ? { screen: 'locked', email: profile.email } : { screen: 'signed-out' };
    } catch (error) {
      this.#closed = { screen: 'broken', message: (error as Error).message };
    }
    this.publish();
  }
}
