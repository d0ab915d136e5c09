import type { AddAttachment } from '../model/exported.ts';
import type { MemberId } from '../model/ids.ts';
import type { Store } from './store.ts';

/** What a feature does for rebuild, doctor, a member's download and their deletion. Each keeps one beside its code. */
export interface Upkeep {
  /** What it looks after, as progress names it. */
  name: string;
  /** Makes its derived data again from the records. */
  rebuild?(): Promise<void>;
  /** Its `rebuild` is one of the few that `fakebook seed` runs after loading an empty network. */
  followsLoader?: boolean;
  /** One sentence for each broken invariant. */
  check?(): AsyncIterable<string>;
  /** Its sections of a member's download. */
  export?(memberId: MemberId, addAttachment: AddAttachment): Promise<object>;
  /** Deletes all that it keeps of a member. It may be run again. */
  erase?(memberId: MemberId): Promise<void>;
}

export const isoTime = (at: number): string => new Date(at).toISOString();

/** Every id that a counter has given out, a batch at a time. Some have no record. */
export async function* idBatches<Id extends number>(
  store: Store,
  counter: string,
  size = 200,
): AsyncIterable<Id[]> {
  const last = Number(await store.redis.get(counter));
  for (let first = 1; first <= last; first += size) {
    yield Array.from({ length: Math.min(size, last - first + 1) }, (_, offset) => (first + offset) as Id);
  }
}

/** Runs a check for every id of a counter, a batch at a time. */
export async function* checkEach<Id extends number>(
  store: Store,
  counter: string,
  check: (id: Id) => Promise<(string | false)[]>,
): AsyncIterable<string> {
  for await (const ids of idBatches<Id>(store, counter, 50)) {
    for (const finding of (await Promise.all(ids.map(check))).flat()) if (finding) yield finding;
  }
}

export async function forEachId<Id extends number>(
  store: Store,
  counter: string,
  work: (id: Id) => Promise<unknown>,
): Promise<void> {
  for await (const ids of idBatches<Id>(store, counter, 50)) await Promise.all(ids.map(work));
}
