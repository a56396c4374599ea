import type { Collector } from '../../../collector';
import type { Draft } from './draft';

const QUOTED_TITLE_LENGTH = 80;

/** What a spreadsheet saves for a long number, or for text that it ran as a formula. */
const SPREADSHEET_RESULT = /^(?:\d(?:[.,]\d+)?E\+\d{2,3}|#(?:NAME\?|VALUE!|REF!|DIV\/0!|NUM!|ERROR!|N\/A)|Err:5\d\d)$/;

/** Accounts for one row, and passes on what its draft has to say. */
export function addDraft(where: string, draft: Draft, collector: Collector): void {
  if (draft.isFolder) {
    collector.addFolder(draft.folder);
    return collector.skip(where, 'The row is a folder, not an item. The folder is imported.');
  }
  const entry = draft.finish();
  if (!collector.add(where, entry)) return;

  const place = collector.within + where;
  const { title, values } = entry.item;
  // Two stray quotes make valid CSV of several rows.
  if ([title, values.username, values.password].some((value) => /[\r\n]/.test(value ?? '')))
    draft.doubts.push('has a line break in its title, username or password. Check it for a stray quote');
  if ([values.username, values.password, values.number].some((value) => SPREADSHEET_RESULT.test(value ?? '')))
    draft.doubts.push(
      'has a username, password or card number that a spreadsheet seems to have replaced. Import the original export',
    );
  for (const doubt of new Set(draft.doubts)) collector.warn(`The row on ${place} ${doubt}.`);

  const name = collector.entries.at(-1)?.item.title.slice(0, QUOTED_TITLE_LENGTH);
  for (const { reason, value } of draft.offers)
    collector.offers.push({ warning: `“${name}” (${place}) ${reason}.`, value });
}
