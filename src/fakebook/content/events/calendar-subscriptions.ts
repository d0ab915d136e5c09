import { digestOf, newToken } from '../../../platform/tokens.ts';
import { NotFound } from '../../model/errors.ts';
import type { MemberId } from '../../model/ids.ts';
import type { Core } from '../../storage/core.ts';

export async function revokeCalendar({ store }: Core, { memberId }: { memberId: MemberId }): Promise<void> {
  const key = store.keys.calendarOf(memberId);
  const [digest] = await store.atomically((multi) => multi.get(key).del(key));
  if (digest) await store.redis.del(store.keys.calendar(String(digest)));
}

/** The secret by which a calendar app reads a member's events. A member has one at most. */
export class CalendarSubscriptions {
  constructor(private readonly core: Core) {}

  /** Ends any earlier one. The token cannot be read again. */
  async start(memberId: MemberId): Promise<string> {
    const { store } = this.core;
    const { keys } = store;
    const token = newToken();
    const digest = digestOf(token);
    const [old] = await store.atomically((multi) =>
      multi.getset(keys.calendarOf(memberId), digest).set(keys.calendar(digest), memberId),
    );
    if (old) await store.redis.del(keys.calendar(String(old)));
    return token;
  }

  revoke(memberId: MemberId): Promise<void> {
    return revokeCalendar(this.core, { memberId });
  }

  async has(memberId: MemberId): Promise<boolean> {
    const { redis, keys } = this.core.store;
    return (await redis.exists(keys.calendarOf(memberId))) === 1;
  }

  /** Not found once it is revoked, nor while its member is suspended or leaving. */
  async memberFor(token: string): Promise<MemberId> {
    const { redis, keys } = this.core.store;
    const digest = digestOf(token);
    const memberId = Number(await redis.get(keys.calendar(digest))) as MemberId;
    if (!memberId || (await redis.get(keys.calendarOf(memberId))) !== digest) throw new NotFound();
    return (await this.core.people.get(memberId, memberId)).id;
  }
}
