import type { Connection } from '../transport/connection';
import type { Catalog } from '../view/catalog';
import type { ItemRef } from '../view/types';
import { BreachCheck } from './breach-check';
import { Examiner } from './examiner';
import { linesOf, rowOf, type Line } from './lists';
import { countFolders, figuresOf, type Figures } from './summary';
import type { Finding, HealthPage, HealthSummary } from './types';

const MINUTE_MS = 60_000;

/** What needs fixing in the open vaults. It does no work until `examiner` or `breaches` is asked to. */
export class Health {
  readonly examiner: Examiner;
  readonly breaches: BreachCheck;
  #figures: { revision: string; value: Figures } | undefined;
  #lines: { revision: string; value: Line[] } | undefined;

  constructor(
    connection: Connection,
    readonly catalog: Catalog,
  ) {
    this.examiner = new Examiner(catalog, connection.signal);
    this.breaches = new BreachCheck(connection, catalog, this.examiner);
  }

  /** Things grow old and expire without an edit. */
  get #revision(): string {
    return `${this.examiner.ledger.revision} ${Math.floor(Date.now() / MINUTE_MS)}`;
  }

  summary(): HealthSummary {
    const { ledger, progress } = this.examiner;
    const revision = this.#revision;
    if (this.#figures?.revision !== revision) this.#figures = { revision, value: figuresOf(ledger, Date.now()) };
    const { items, passwords, checked, ...figures } = this.#figures.value;
    return {
      ...figures,
      revision,
      counts: { items, folders: countFolders(this.catalog), services: ledger.services.size, passwords },
      breach: { state: this.breaches.state, checked, unchecked: passwords - checked },
      progress,
    };
  }

  rows(finding: Finding, offset: number, limit: number): HealthPage {
    const lines = this.#linesOf(finding);
    const rows = lines.slice(offset, offset + limit).map((line) => rowOf(line, finding, this.catalog, Date.now()));
    return { total: lines.length, rows };
  }

  /** The item's row number, or -1. */
  position(finding: Finding, ref: ItemRef): number {
    const one = this.examiner.ledger.caseOf(ref);
    return one ? this.#linesOf(finding).indexOf(one) : -1;
  }

  #linesOf(finding: Finding): Line[] {
    const revision = `${this.#revision} ${finding}`;
    if (this.#lines?.revision !== revision)
      this.#lines = { revision, value: linesOf(finding, this.examiner.ledger, this.catalog, Date.now()) };
    return this.#lines.value;
  }
}
