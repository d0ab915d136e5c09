import { Refusal } from '../model/errors.ts';
import type { Entry } from './timelines.ts';

const PAGE_SIZE = 20;

/** How often a page goes back for more when its index was stale. After that it is short, with a link onward. */
const MOST_ATTEMPTS = 10;

export interface Page<Item> {
  items: Item[];
  /** The cursor of the following page, if there is one. */
  next?: string;
}

export function formatCursor({ at, id }: Entry): string {
  return `${at}-${id}`;
}

export function parseCursor(cursor: string | undefined): Entry | undefined {
  if (!cursor) return undefined;
  const match = /^(\d{1,14})-(\d{1,14})$/.exec(cursor);
  if (!match) throw new Refusal({ code: 'bad-cursor' });
  return { at: Number(match[1]), id: Number(match[2]) };
}

/** Fills a page from an index. The index is only a hint: `load` has the last word, and drops what may not be shown. */
export async function fillPage<Item, Listed extends Entry = Entry>(
  cursor: string | undefined,
  readIndex: (after: Entry | undefined, count: number) => Promise<Listed[]>,
  load: (entries: Listed[]) => Promise<(Item | undefined)[]>,
  size = PAGE_SIZE,
): Promise<Page<Item>> {
  const items: Item[] = [];
  let after = parseCursor(cursor);
  for (let attempt = 0; attempt < MOST_ATTEMPTS && items.length < size; attempt++) {
    const entries = await readIndex(after, size + 1);
    const loaded = await load(entries.slice(0, size));
    for (const [index, item] of loaded.entries()) {
      if (items.length === size) break;
      if (item !== undefined) items.push(item);
      after = entries[index];
    }
    if (entries.length === 0 || (entries.length <= size && after === entries.at(-1))) return { items };
  }
  return { items, next: after && formatCursor(after) };
}
