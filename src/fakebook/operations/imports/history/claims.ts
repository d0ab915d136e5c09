import { replaceField } from '../../../../platform/redis/replace-field.ts';
import { Forbidden, Refusal } from '../../../model/errors.ts';
import type { GroupId, MemberId } from '../../../model/ids.ts';
import type { Core } from '../../../storage/core.ts';
import type { Task } from '../../../storage/tasks.ts';
import type { HistoryPosts } from './posts.ts';
import { type HistoryRecords, recordsOf } from './records.ts';
import type { Removals } from './removals.ts';
import type { Claim } from './rules.ts';
import { Sight } from './sight.ts';

/** "This is me", and taking that back. */
export class Claims {
  private readonly changed: Task<{ groupId: GroupId; nameId: string }>;

  constructor(
    private readonly core: Core,
    posts: HistoryPosts,
    removals: Removals,
  ) {
    this.changed = core.tasks.define('history-claim-changed', async ({ groupId, nameId }) => {
      const history = recordsOf(core, groupId);
      await removals.reverseUnfounded(history, nameId);
      await posts.refreshName(history, nameId);
    });
  }

  async claim(memberId: MemberId, groupId: GroupId, nameId: string): Promise<void> {
    const sight = await Sight.of(this.core, memberId, groupId);
    const runIds = sight.imports().map(({ id }) => id);
    if (!(await this.extend(sight.history, sight.name(nameId).id, { memberId, runIds })))
      throw new Refusal({ code: 'name-claimed' });
  }

  /** Makes or adds to a member's claim, with no check of who asks. False if the name is another's. */
  async extend(history: HistoryRecords, nameId: string, { memberId, runIds }: Claim): Promise<boolean> {
    for (;;) {
      const earlier = await history.claims.get(nameId);
      if (earlier && earlier.memberId !== memberId) return false;
      const claim = { memberId, runIds: [...new Set([...(earlier?.runIds ?? []), ...runIds])] };
      if (await this.replace(history, nameId, earlier, claim)) return true;
    }
  }

  /** What its claimant removed under the name, and can still be brought back, returns. */
  async release(actorId: MemberId, groupId: GroupId, nameId: string): Promise<void> {
    const sight = await Sight.of(this.core, actorId, groupId);
    const { isClaimed, canRelease } = sight.name(nameId);
    if (!isClaimed) return;
    if (!canRelease) throw new Forbidden({ code: 'staff-only' });
    await this.replace(sight.history, nameId, sight.claims.get(nameId));
  }

  private replace(
    { groupId, claims }: HistoryRecords,
    nameId: string,
    from?: Claim,
    to?: Claim,
  ): Promise<boolean> {
    const change = { from: JSON.stringify(from) ?? '', to: JSON.stringify(to) ?? '' };
    return this.changed.after({ groupId, nameId }, () =>
      replaceField(this.core.store, claims.key, nameId, change),
    );
  }
}
