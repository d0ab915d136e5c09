import { replaceField } from '../../../platform/redis/replace-field.ts';
import type { MemberId } from '../../model/ids.ts';
import type { Store } from '../../storage/store.ts';
import type { UnreadItem } from './unread.ts';

/** Kept as well as those still unread, because an item may be hidden for a while and come back. */
const PAST_ITEMS_KEPT = 50;

export interface News {
  items: UnreadItem[];
  /** Notes them as told. False if the log has changed since it was read. */
  claim(): Promise<boolean>;
  /** Takes the claim back, when they could not be told. */
  release(): Promise<boolean>;
}

/** What was sent to a member by mail, or to one device, so that nothing is sent twice. It holds ids and times, no text. */
export class SentLog {
  constructor(
    private readonly store: Store,
    private readonly field: 'mailed' | 'pushed' | `pushed:${string}`,
  ) {}

  /** A claim covers `claimed`, which is all that is unread unless it is given. */
  async newsAmong(memberId: MemberId, unread: UnreadItem[], claimed = unread): Promise<News> {
    const { store, field } = this;
    const alerts = store.keys.alerts(memberId);
    const before = (await store.redis.hget(alerts, field)) ?? '';
    const told = JSON.parse(before || '{}') as Record<string, number>;
    const past = Object.entries(told)
      .filter(([key]) => !unread.some((item) => item.key === key))
      .sort((a, b) => b[1] - a[1])
      .slice(0, PAST_ITEMS_KEPT);
    const present = unread.filter(({ key }) => told[key]).map(({ key }) => [key, told[key]]);
    const added = claimed.map(({ key, at }) => [key, Math.max(at, told[key] ?? 0)]);
    const after = JSON.stringify(Object.fromEntries([...past, ...present, ...added]));
    return {
      items: unread.filter(({ key, at }) => at > (told[key] ?? 0)),
      claim: () => replaceField(store, alerts, field, { from: before, to: after }),
      release: () => replaceField(store, alerts, field, { from: after, to: before }),
    };
  }

  /** Notes some of what is unread as told, whoever else is writing. */
  async note(memberId: MemberId, unread: UnreadItem[], told: UnreadItem[]): Promise<void> {
    const news = await this.newsAmong(memberId, unread, told);
    if (!(await news.claim())) await this.note(memberId, unread, told);
  }

  async erase(memberId: MemberId): Promise<void> {
    await this.store.redis.hdel(this.store.keys.alerts(memberId), this.field);
  }

  /** What was there before a member opted in is not news. */
  async passOver(memberId: MemberId, unread: UnreadItem[]): Promise<void> {
    await this.note(memberId, unread, unread);
  }
}
