import { inBatches } from '../../../../platform/batches.ts';
import { DAY, MINUTE } from '../../../../platform/time/units.ts';
import { Forbidden, NotFound } from '../../../model/errors.ts';
import type { GroupRef } from '../../../model/group.ts';
import type { GroupId, MemberId } from '../../../model/ids.ts';
import type { Core } from '../../../storage/core.ts';
import type { Task } from '../../../storage/tasks.ts';
import type { HistoryPosts } from './posts.ts';
import { type HistoryRecords, recordsOf } from './records.ts';
import { type Claim, REVERSIBLE_DAYS } from './rules.ts';
import { type MessageView, Sight } from './sight.ts';

const REVERSIBLE_MS = REVERSIBLE_DAYS * DAY;
const KEYS_PER_WRITE = 500;

/**
 * Removing messages from a history. Anyone in the group can claim a name, so what a claimant removes is at first only
 * hidden. What staff or its importer remove is deleted at once.
 */
export class Removals {
  private readonly removed: Task<{ groupId: GroupId; keys: string[] }>;
  private readonly reindex: Task<{ groupId: GroupId }>;
  private readonly due: Task<{ groupId: GroupId }>;

  constructor(
    private readonly core: Core,
    private readonly posts: HistoryPosts,
  ) {
    this.removed = core.tasks.define('history-messages-removed', ({ groupId, keys }) =>
      this.carryOut(recordsOf(core, groupId), keys),
    );
    this.reindex = core.tasks.define('history-reindex', ({ groupId }) =>
      recordsOf(core, groupId).log.reindex(),
    );
    this.due = core.tasks.define('history-removals-due', ({ groupId }) =>
      this.finishDue(recordsOf(core, groupId)),
    );
  }

  async preview(
    actorId: MemberId,
    groupId: GroupId,
    key: string,
  ): Promise<{ group: GroupRef; message: MessageView; nameId: string; isFinal: boolean }> {
    const sight = await Sight.of(this.core, actorId, groupId);
    const message = await sight.message(key);
    if (!message) throw new NotFound();
    const { nameId, runId } = message;
    const isFinal = sight.oversees(runId);
    if (!isFinal && sight.claims.get(nameId)?.memberId !== actorId)
      throw new Forbidden({ code: 'not-your-message' });
    return { group: sight.group, message, nameId, isFinal };
  }

  /** Returns the cursor of the page where it stood. */
  async remove(memberId: MemberId, groupId: GroupId, key: string): Promise<number | undefined> {
    const { nameId, isFinal } = await this.preview(memberId, groupId, key);
    const history = recordsOf(this.core, groupId);
    const cursor = await history.log.cursorAround(key);
    await (isFinal ? this.forGood(history, [key]) : this.withhold(history, memberId, nameId, [key]));
    return cursor;
  }

  /** All the messages under a name that the member has claimed. */
  async removeAllOf(memberId: MemberId, groupId: GroupId, nameId: string): Promise<void> {
    const sight = await Sight.of(this.core, memberId, groupId);
    if (!sight.name(nameId).isMine) throw new Forbidden({ code: 'not-your-message' });
    await this.withhold(sight.history, memberId, nameId, await keysUnder(sight.history, nameId));
  }

  /** Brings back what was removed under a name by someone who no longer holds it. */
  async reverseUnfounded(history: HistoryRecords, nameId: string): Promise<void> {
    const [claim, keys] = [await history.claims.get(nameId), await history.removals.all()];
    const unfounded = [...keys].flatMap(([key, { pending }]) =>
      pending?.nameId === nameId && pending.memberId !== claim?.memberId ? key : [],
    );
    for (const batch of inBatches(unfounded, KEYS_PER_WRITE)) await history.removals.delete(batch);
  }

  /** An erased member's messages go as if they had removed them: their claim may have been a false one. */
  async removeErased(history: HistoryRecords, nameId: string, claim: Claim): Promise<void> {
    await this.withhold(history, claim.memberId, nameId, await keysUnder(history, nameId));
    await history.claims.set([[nameId, { ...claim, isErased: true }]]);
  }

  /** Makes final the removals whose days are up, and frees the names that erased members then need no longer. */
  async finishDue(history: HistoryRecords): Promise<void> {
    const claims = [...(await history.claims.all())];
    const due: string[] = [];
    const waiting = new Set<string>();
    for (const [key, { pending }] of await history.removals.all()) {
      if (!pending) continue;
      if (pending.at + REVERSIBLE_MS <= Date.now()) due.push(key);
      else waiting.add(pending.nameId);
    }
    await this.forGood(history, due);
    await history.claims.delete(
      claims.flatMap(([id, { isErased }]) => (isErased && !waiting.has(id) ? id : [])),
    );
  }

  private async forGood({ groupId, removals }: HistoryRecords, all: string[]): Promise<void> {
    for (const keys of inBatches(all, KEYS_PER_WRITE))
      await this.removed.rightAfter({ groupId, keys }, () => removals.set(keys.map((key) => [key, {}])));
  }

  private async withhold(
    history: HistoryRecords,
    memberId: MemberId,
    nameId: string,
    all: string[],
  ): Promise<void> {
    const { groupId, removals } = history;
    const pending = { memberId, nameId, at: Date.now() };
    await this.due.enqueue({ groupId }, { delay: REVERSIBLE_MS + MINUTE });
    for (const keys of inBatches(all, KEYS_PER_WRITE))
      await this.removed.rightAfter({ groupId, keys }, () =>
        Promise.all(keys.map((key) => removals.setIfAbsent(key, { pending }))),
      );
  }

  private async carryOut(history: HistoryRecords, keys: string[]): Promise<void> {
    const { groupId } = history;
    const removals = await history.removals.getEach(keys);
    const final = keys.filter((_, index) => removals[index] && !removals[index].pending);
    await this.posts.remove(history, final);
    await this.posts.refresh(history, keys);
    if (final.length === 0) return;
    await history.log.remove(final);
    await this.reindex.enqueue(
      { groupId },
      { deduplication: { id: `history-${groupId}`, keepLastIfActive: true } },
    );
    await this.posts.removeEmptyAlbums(history);
  }
}

async function keysUnder({ log }: HistoryRecords, nameId: string): Promise<string[]> {
  const keys: string[] = [];
  for await (const batch of log.batches())
    keys.push(...batch.flatMap(({ key, from }) => (from === nameId ? key : [])));
  return keys;
}
