import { loadProfile, type Device } from '@/lib/client/account/device';
import { removeCopies } from '@/lib/client/account/local-copies';
import { owe } from '@/lib/client/account/owed';
import { issueTicket, resume } from '@/lib/client/account/resume';
import { isRevoked, revokedError, wipeRevoked } from '@/lib/client/account/revoked';
import { cookieConnection, type Session } from '@/lib/client/account/session';
import { signOut } from '@/lib/client/account/sign-out';
import { refreshUnlockKeys } from '@/lib/client/account/unlock-keys';
import { followLiveUpdates } from '@/lib/client/sync/live-updates';
import { StrongroomError } from '@/lib/protocol/errors';
import { AutoLock } from './auto-lock';
import type { AppState } from './backend-api';
import { closedState, justLocked } from './closed-state';
import { reachOf, takeInStored } from './follow-tabs';
import { refuseIfWorkIsLeft, settleOwed } from './loose-ends';
import { openVault, type OpenVault } from './open-vault';
import type { PageEvent } from './page-link';
import { Tabs, type TabMessage } from './tabs';
import { warmUp } from './warm-up';

/** A reload doesn't wait longer than this for a server that hangs; the lock screen works without it. */
const RESUME_PATIENCE_MS = 3000;

const FIRST_PAINT_MS = 150;

const ignore = (): null => null;

/** Takes one tab between signed out, locked and unlocked, in step with the browser's other tabs. */
export class AppSession {
  #open: (OpenVault & { autoLock: AutoLock }) | undefined;
  #closed: AppState = { screen: 'starting' };
  #ticket: string | null = null;
  /** Rises at each lock, so that an unlock begun before it doesn't finish after it. */
  #locks = 0;
  #publishing = false;
  /** The browser's own, unless this tab is signed in as on a shared computer. It then keeps apart from other tabs. */
  device: Device;
  readonly #tabs = new Tabs((message) => void this.#hear(message));

  constructor(
    private readonly browser: Device,
    private readonly tellPage: (event: PageEvent) => void,
  ) {
    this.device = browser;
  }

  get vault(): OpenVault {
    if (!this.#open) throw new StrongroomError('locked', 'The vault is locked.');
    return this.#open;
  }

  get session(): Session | undefined {
    return this.#open?.session;
  }

  async start(ticket: string | null): Promise<void> {
    settleOwed(this.device);
    if (ticket) await Promise.race([this.#resume(ticket), new Promise((done) => setTimeout(done, RESUME_PATIENCE_MS))]);
    if (this.#open) return;
    await this.showClosed();
    this.#tabs.tell({ kind: 'who-is-unlocked' });
    void this.#heedRevocation();
  }

  enter(session: Session): void {
    void this.#leave();
    this.#use(session.device);
    this.#tabs.tell({ kind: 'opened', namespace: session.namespace });
    if (session.device.transient) this.#keepTicket(null);
    else this.tellPage({ remembered: true });
    const autoLock = new AutoLock({
      limitMs: () => vault.catalog.account.preferences.autoLockMinutes * 60_000,
      lock: () => void this.lock(),
      prolong: (seconds) => void this.#prolong(session, seconds),
    });
    const vault = openVault(session, () => this.#publishSoon());
    this.#open = { ...vault, autoLock };
    session.documents.listen({ stored: () => this.#tabs.tell({ kind: 'stored' }) });
    session.connection.signal.addEventListener('abort', () => void session.wiped?.then(() => this.#showRevoked()));
    this.publish();
    // A device that has a copy shows it first, and only then turns to the server.
    setTimeout(
      () => this.session === session && this.#connect(session, autoLock),
      session.sync.status().firstSync ? 0 : FIRST_PAINT_MS,
    );
  }

  #connect(session: Session, autoLock: AutoLock): void {
    // Whatever fails here is tried again at the next unlock.
    void session.sync.run().then(() => refreshUnlockKeys(session).catch(ignore));
    void followLiveUpdates(session, () => this.#tabs.tell({ kind: 'reach', reach: reachOf(session) }));
    autoLock.check();
  }

  touch(): void {
    if (this.#open?.autoLock.touch()) this.#tabs.tell({ kind: 'active' });
  }

  wake(): void {
    settleOwed(this.device);
    if (this.#open?.autoLock.check()) void this.#open.session.sync.run();
    else void this.#heedRevocation();
  }

  /** An open session learns of it when the server refuses it. A locked device has to ask. */
  async #heedRevocation(): Promise<void> {
    const { device } = this;
    if (this.#open || !(await isRevoked(device).catch(ignore)) || this.#open) return;
    await wipeRevoked(device);
    await this.#showRevoked();
  }

  async #showRevoked(): Promise<void> {
    await this.#leave();
    this.#keepTicket(null);
    if (!this.device.transient) this.tellPage({ remembered: false });
    this.#tabs.tell({ kind: 'signed-out' });
    this.#use(this.browser);
    await this.showClosed(revokedError().message);
  }

  /** The new sign-in has no resume key yet, and the tab that holds the live connection is still waiting for one. */
  async afterSigningInAgain(): Promise<void> {
    const { session, catalog } = this.vault;
    await Promise.all([session.sync.run(), this.#prolong(session, catalog.account.preferences.autoLockMinutes * 60)]);
    this.#tabs.tell({ kind: 'reach', reach: reachOf(session) });
  }

  async lock(): Promise<void> {
    this.#tabs.tell({ kind: 'locked' });
    const mended = this.session?.sync.mendStore().catch(ignore);
    await Promise.all([owe(this.device, 'owed-lock').catch(ignore), this.#close(), mended]);
    settleOwed(this.device);
  }

  async signOut(discardUnsent: boolean): Promise<void> {
    if (!discardUnsent) await refuseIfWorkIsLeft(this.device, this.session);
    this.#tabs.tell({ kind: 'locked' });
    const { device } = this;
    await this.#leave();
    this.#keepTicket(null);
    if (!device.transient) this.tellPage({ remembered: false });
    try {
      await signOut(device, cookieConnection(device));
      this.#tabs.tell({ kind: 'signed-out' });
      this.#use(this.browser);
    } finally {
      await this.showClosed();
    }
  }

  publish(): void {
    this.#publishing = false;
    const open = this.#open && { ...this.#open.state(), shared: this.device.transient ?? false };
    this.tellPage({ state: open ?? this.#closed });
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

  #use(device: Device): void {
    this.device = device;
    if (device.transient) this.#tabs.leave();
    else this.#tabs.join();
  }

  async #hear(message: TabMessage): Promise<void> {
    switch (message.kind) {
      case 'stored':
        return this.session && takeInStored(this.session);
      case 'reach':
        return this.session && reachOf(this.session) !== message.reach ? this.session.sync.run() : undefined;
      case 'active':
        return void this.#open?.autoLock.touch();
      case 'locked':
      case 'signed-out':
        return this.#close();
      case 'opened':
        if (!this.session || this.session.namespace === message.namespace) return;
        await this.#close();
        // This tab may have written its account's copy back meanwhile.
        return removeCopies(this.device.store, message.namespace);
      case 'who-is-unlocked':
        return void (this.#open && this.#ticket && this.#tabs.tell({ kind: 'unlocked', ticket: this.#ticket }));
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
    if (session.device.transient) return;
    const ticket = await issueTicket(session, seconds).catch(ignore);
    if (!ticket || this.session !== session) return;
    this.#keepTicket(ticket);
    this.#tabs.tell({ kind: 'unlocked', ticket });
  }

  #keepTicket(ticket: string | null): void {
    this.#ticket = ticket;
    this.tellPage({ ticket });
  }

  /** Locks at once, and resolves when an open editor's draft is stored. */
  async #leave(): Promise<void> {
    this.#locks++;
    if (!this.#open) return;
    const { session, calls, autoLock } = this.#open;
    this.#closed = justLocked(session);
    autoLock.stop();
    session.close();
    this.#open = undefined;
    await calls.flushDrafts().catch(ignore);
  }

  async #close(): Promise<void> {
    const left = this.#leave();
    this.#keepTicket(null);
    this.publish();
    await left;
    await this.showClosed();
  }

  async showClosed(notice?: string): Promise<void> {
    this.#closed = await closedState(this.device);
    if (this.#closed.screen === 'signed-out') this.#closed.notice = notice;
    this.publish();
    if (!this.#open) warmUp(this.#closed, this.device);
  }
}
