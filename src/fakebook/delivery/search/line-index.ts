// Comments and messages are too many for an entry per word. Each is one line, `<time>,<id>,<author>,<owner> <words>`,
// and an index is a sorted set of blocks of lines, with later blocks scored higher. A search reads back from the newest.
import { fromLua, type LuaList, script } from '../../../platform/redis/script.ts';
import { indexWords } from '../../../platform/text/words.ts';
import type { MemberId } from '../../model/ids.ts';
import type { Store } from '../../storage/store.ts';
import type { Entry } from '../../storage/timelines.ts';
import { prefixesOf, type Query } from './query.ts';

const findLinesScript = script<LuaList<[at: number, id: number, owner: string]>>(
  'fakebook/delivery/search/find-lines.lua',
);
const replaceLinesScript = script<boolean>('fakebook/delivery/search/replace-lines.lua');

/** A change rewrites its whole block. */
const LINES_PER_BLOCK = 64;
const BLOCKS_PER_READ = 100;

export interface Line extends Entry {
  authorId?: MemberId;
  /** What it is found and replaced by: a comment's post, or a message's number or key. */
  owner: string | number;
  text: string;
}

/** An index, as far as one member may read it. */
export interface Source {
  key: string;
  /** Only lines whose owner is a higher number. */
  ownersAbove?: number;
}

export interface Candidate<From extends Source = Source> extends Entry {
  owner: string;
  source: From;
}

/** The block for a comment's id, or a message's number. */
export const blockOf = (serial: number): number => Math.floor(serial / LINES_PER_BLOCK);

/** The first and last number in a block. */
export const spanOf = (block: number): [number, number] => [
  block * LINES_PER_BLOCK,
  (block + 1) * LINES_PER_BLOCK - 1,
];

export const formatLines = (lines: Line[]): string =>
  lines
    .map(({ at, id, authorId = 0, owner, text }) => {
      const words = indexWords(text).join(' ');
      return `${Math.trunc(at)},${id},${authorId},${owner} ${words} \n`;
    })
    .join('');

export async function replaceLines(
  store: Store,
  key: string,
  block: number,
  owner: number,
  lines: Line[],
): Promise<void> {
  await store.run(replaceLinesScript, { keys: [key], args: [block, owner, formatLines(lines)] });
}

/** The id of every line in an index, or in one block of it. */
export async function listedIds({ redis }: Store, key: string, block?: number): Promise<Set<number>> {
  const [first, last] = [block ?? '-inf', block ?? '+inf'];
  const ids = new Set<number>();
  for (let offset = 0; ; offset += BLOCKS_PER_READ) {
    const blocks = await redis.zrangebyscore(key, first, last, 'LIMIT', offset, BLOCKS_PER_READ);
    for (const [, id] of blocks.join('').matchAll(/^-?\d+,(\d+)/gm)) ids.add(Number(id));
    if (blocks.length < BLOCKS_PER_READ) return ids;
  }
}

/** The next lines that may answer a query, in one round trip: the caller checks each against its record. */
export async function findLines<From extends Source>(
  store: Store,
  sources: From[],
  query: Query,
  { after, count, hiddenIds = [] }: { after?: Entry; count: number; hiddenIds?: MemberId[] },
): Promise<Candidate<From>[]> {
  const { at, id } = after ?? { at: query.until ?? Number.MAX_SAFE_INTEGER, id: 0 };
  const starts = prefixesOf(query).toSorted((a, b) => b.length - a.length);
  const terms = (starts.length > 0 ? starts : ['']).map((start) => ` ${start}`);
  const shared = [at, id, query.since ?? 0, count, query.authorId ?? '', ` ${hiddenIds.join(' ')} `];
  const replies = await store.runEach(
    findLinesScript,
    sources.map(({ key, ownersAbove = '' }) => ({ keys: [key], args: [...shared, ownersAbove, ...terms] })),
  );
  return sources
    .flatMap((source, index) =>
      fromLua(replies[index] ?? []).map(([at, id, owner]) => ({ at, id, owner, source })),
    )
    .sort((a, b) => b.at - a.at || b.id - a.id)
    .slice(0, count);
}
