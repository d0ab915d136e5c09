import type { GroupId, MemberId } from '../../model/ids.ts';
import { importKeys } from '../../storage/keys.ts';
import type { Store } from '../../storage/store.ts';
import type { IsUndone } from './brought-by.ts';
import type { ArchiveKind } from './formats/items.ts';
import type { Report } from './formats/tally.ts';

/** The id and kind of the one entry for all that was imported before imports were listed. */
export const EARLIER = 'earlier';

export interface ListedRun {
  id: string;
  kind: ArchiveKind | typeof EARLIER;
  at?: number;
  /** A chat's name. */
  title?: string;
  /** Absent if it was stopped, or is still running. */
  report?: Report;
  /** Where a chat went: one or the other. */
  groupId?: GroupId;
  conversationId?: string;
  /** How much later that conversation's times were than the file's. */
  shift?: number;
}

/** A member's imports. Each is listed before it writes anything, so that all that it wrote can be undone. */
export class RunList {
  constructor(private readonly store: Store) {}

  /** Newest first. */
  async all(memberId: MemberId): Promise<ListedRun[]> {
    const { runs, posts, conversations, friends, details } = importKeys(this.store, memberId);
    const [hasImported, records] = await Promise.all([
      this.store.redis.exists(posts, conversations, friends, details),
      this.store.redis.hvals(runs),
    ]);
    if (records.length === 0) return hasImported ? [{ id: EARLIER, kind: EARLIER }] : [];
    return records.map((record) => JSON.parse(record) as ListedRun).sort((a, b) => (b.at ?? 0) - (a.at ?? 0));
  }

  async find(memberId: MemberId, id: string): Promise<ListedRun | undefined> {
    return (await this.all(memberId)).find((run) => run.id === id);
  }

  /** Stores the entry of what is not listed yet, with the last report if that is still known. */
  async keepEarlier(memberId: MemberId, report?: Report): Promise<void> {
    const earlier = await this.find(memberId, EARLIER);
    if (earlier)
      await this.store.redis.hsetnx(this.keyOf(memberId), EARLIER, JSON.stringify({ ...earlier, report }));
  }

  async set(memberId: MemberId, run: ListedRun): Promise<void> {
    await this.keepEarlier(memberId);
    await this.store.redis.hset(this.keyOf(memberId), run.id, JSON.stringify(run));
  }

  async delete(memberId: MemberId, id: string): Promise<void> {
    await this.store.redis.hdel(this.keyOf(memberId), id);
  }

  private keyOf(memberId: MemberId): string {
    return importKeys(this.store, memberId).runs;
  }
}

/** Earlier imports had ids too, which no list has. */
export function undoing(id: string, listed: ListedRun[]): IsUndone {
  return (runId) => runId === id || (id === EARLIER && !listed.some((run) => run.id === runId));
}
