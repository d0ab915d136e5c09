import { DAY } from '../../platform/time/units.ts';
import type { Store } from './store.ts';

const DAYS_KEPT = 30;

type Kind = 'posts' | 'comments' | 'messages';

export interface DayOfActivity extends Record<Kind, number> {
  /** In UTC, as 2030-01-31. */
  day: string;
}

const dayOf = (at: number): string => new Date(at).toISOString().slice(0, 10);

/** How much is written each day, for the admin's plot. It says nothing of who. */
export class Activity {
  constructor(private readonly store: Store) {}

  /** Nobody waits for this, and a lost count is no loss. */
  count(kind: Kind): void {
    const { redis, keys } = this.store;
    const key = keys.activity(dayOf(Date.now()));
    Promise.all([redis.hincrby(key, kind, 1), redis.pexpire(key, DAYS_KEPT * DAY)]).catch(() => {});
  }

  /** Oldest first. */
  recentDays(): Promise<DayOfActivity[]> {
    const days = Array.from({ length: DAYS_KEPT }, (_, ago) => dayOf(Date.now() - ago * DAY)).reverse();
    return Promise.all(
      days.map(async (day) => {
        const {
          posts = 0,
          comments = 0,
          messages = 0,
        } = await this.store.redis.hgetall(this.store.keys.activity(day));
        return { day, posts: Number(posts), comments: Number(comments), messages: Number(messages) };
      }),
    );
  }
}
