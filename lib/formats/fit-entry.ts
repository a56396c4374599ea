import { emptyItem, newField } from '@/lib/items/create';
import type { Item } from '@/lib/items/item';
import { checkItem, isItem, ITEM_LIMITS, tidyItem } from '@/lib/items/validate';
import { hasCode } from '@/lib/protocol/errors';
import { LIMITS } from '@/lib/protocol/limits';
import { sizeOf } from './files';
import type { ImportEntry } from './types';

type Warn = (message: string) => void;

/** Room for what storing adds to an item: its attachments' keys and hashes, and later edits. */
const EARLIER_BYTES = LIMITS.itemBytes / 2;

/** A title or tags past their limits go into custom fields, which have none of their own. */
function withLabelsThatFit(item: Item): Item {
  const { titleLength, tagLength } = ITEM_LIMITS;
  const tags = item.tags.filter((tag) => tag.length <= tagLength).slice(0, ITEM_LIMITS.tags);
  const fields = [
    ...(item.title.length > titleLength ? [newField('Full title', item.title)] : []),
    ...(tags.length < item.tags.length
      ? [newField('More tags', item.tags.filter((tag) => !tags.includes(tag)).join('\n'))]
      : []),
  ];
  if (fields.length === 0) return item;
  return {
    ...item,
    title: item.title.slice(0, titleLength).toWellFormed().trim(),
    tags,
    fields: [...item.fields, ...fields],
  };
}

/** Keeps as many of the newest earlier versions as the item has room for. */
function withVersionsThatFit({ earlier = [], ...item }: Item, warn: Warn): Item {
  const kept: Item[] = [];
  const bytesOf = (version: Item): number => new TextEncoder().encode(JSON.stringify(version)).length;
  let bytes = earlier.length > 0 ? bytesOf(item) : 0;
  for (const { earlier: _own, attachments, ...version } of earlier) {
    if (!isItem(version) || (bytes += bytesOf(version)) > EARLIER_BYTES) break;
    kept.push(tidyItem(version));
  }
  if (kept.length < earlier.length)
    warn(`it has room for the newest ${kept.length} of its ${earlier.length} earlier versions.`);
  return kept.length > 0 ? { ...item, earlier: kept } : item;
}

function filesThatFit({ files = [] }: ImportEntry, warn: Warn): NonNullable<ImportEntry['files']> {
  return files.flatMap((file) => {
    // The end of a name tells the file's type.
    const name = file.name.slice(-LIMITS.attachmentNameLength).toWellFormed() || 'attachment';
    if (sizeOf(file) <= LIMITS.attachmentBytes) return { ...file, name };
    warn(`the attachment ${name} is larger than 100 MB, and is left out.`);
    return [];
  });
}

/**
 * The entry as a vault can hold it, followed by notes for the files that one item has no room for. Gives the reason
 * instead if the item can't be stored.
 */
export function fitEntry(entry: ImportEntry, warn: Warn): ImportEntry[] | string {
  const item = withVersionsThatFit(withLabelsThatFit(tidyItem(entry.item)), warn);
  try {
    checkItem(item);
  } catch (error) {
    if (hasCode(error, 'invalid_input', 'too_large')) return error.message;
    throw error;
  }
  const files = filesThatFit(entry, warn);
  const most = LIMITS.attachmentsPerItem;
  const fitted: ImportEntry[] = [{ ...entry, item, ...(entry.files && { files: files.slice(0, most) }) }];
  if (files.length > most) warn(`it has more than ${most} attachments, so the others are in notes beside it.`);
  for (let from = most; from < files.length; from += most) {
    const title = `${item.title.slice(0, 900)} (files from ${from + 1})`;
    fitted.push({
      ...entry,
      item: { ...emptyItem('note', item.createdAt), title },
      files: files.slice(from, from + most),
    });
  }
  return fitted;
}
