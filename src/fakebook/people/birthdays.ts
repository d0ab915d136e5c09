import type { Temporal } from 'temporal-polyfill';
import { dayNumber } from '../../platform/time/day-numbers.ts';
import { HOUR } from '../../platform/time/units.ts';
import { dateIn, loadTemporal } from '../../platform/time/zones.ts';
import { zoneOf } from '../model/account.ts';
import { Refusal } from '../model/errors.ts';
import { type MemberId, toIds } from '../model/ids.ts';
import type { Person } from '../model/person.ts';
import type { Core } from '../storage/core.ts';
import { checkEach, forEachId, type Upkeep } from '../storage/upkeep.ts';

/** Friends hear of a birthday from this hour, where the member lives. */
const MORNING = 7;

export interface Birthday {
  month: number;
  day: number;
  year?: number;
}

export interface UpcomingBirthday extends Person {
  /** As 2030-01-31. */
  date: string;
  inDays: number;
  turning?: number;
}

/** Stored, and indexed, as 229 for 29 February. */
export const birthdayCode = ({ month, day }: Birthday): number => month * 100 + day;

/** In a year with no 29 February, that birthday is on the 28th. */
function inYear(today: Temporal.PlainDate, code: number, year = today.year): Temporal.PlainDate {
  return today.with({ year, month: Math.floor(code / 100), day: code % 100 }, { overflow: 'constrain' });
}

/** Birthdays are for friends only. */
export class Birthdays {
  constructor(private readonly core: Core) {
    core.tasks.every('birthdays', HOUR, () => this.announce());
  }

  /** With no birthday, it is removed. */
  async set(memberId: MemberId, birthday?: Birthday): Promise<void> {
    const { store } = this.core;
    const { keys } = store;
    if (birthday) await this.check(birthday);
    await store.atomically((multi) => {
      multi.hdel(keys.account(memberId), 'birthday', 'birthYear').zrem(keys.birthdays, memberId);
      if (birthday?.year) multi.hset(keys.account(memberId), 'birthYear', birthday.year);
      return birthday
        ? multi
            .hset(keys.account(memberId), 'birthday', birthdayCode(birthday))
            .zadd(keys.birthdays, birthdayCode(birthday), memberId)
        : multi;
    });
  }

  /** Friends' next birthdays, soonest first. */
  async upcoming(viewerId: MemberId, zone: string, now = Date.now()): Promise<UpcomingBirthday[]> {
    const { store, people } = this.core;
    const ids = toIds<MemberId>(await store.redis.smembers(store.keys.friends(viewerId)));
    const [viewer, fields] = await Promise.all([
      people.around(viewerId, ids),
      Promise.all(ids.map((id) => store.redis.hmget(store.keys.account(id), 'birthday', 'birthYear'))),
    ]);
    const today = (await dateIn(zone, now)).toPlainDate();
    return ids
      .flatMap((id, index): UpcomingBirthday[] => {
        const [person, [code, year] = []] = [viewer.person(id), fields[index]];
        if (!person || !code) return [];
        const thisYear = inYear(today, Number(code));
        const next =
          thisYear.dayOfYear >= today.dayOfYear ? thisYear : inYear(today, Number(code), today.year + 1);
        return [
          {
            ...person,
            date: next.toString(),
            inDays: today.until(next).days,
            turning: year ? next.year - Number(year) : undefined,
          },
        ];
      })
      .sort((a, b) => a.inDays - b.inDays || a.id - b.id);
  }

  /** Tells the friends of everyone whose birthday it is. It runs every hour, and tells each of them once. */
  async announce(now = Date.now()): Promise<void> {
    const { redis, keys } = this.core.store;
    const utcToday = (await dateIn('UTC', now)).toPlainDate();
    const codes = new Set([229, ...[-1, 0, 1].map((days) => birthdayCode(utcToday.add({ days })))]);
    for (const code of codes) {
      for (const id of toIds<MemberId>(await redis.zrangebyscore(keys.birthdays, code, code)))
        await this.announceOne(id, code, now);
    }
  }

  readonly upkeep: Upkeep = {
    name: 'birthdays',

    rebuild: () =>
      forEachId<MemberId>(this.core.store, this.core.store.keys.nextMemberId, async (id) => {
        const { redis, keys } = this.core.store;
        const code = await redis.hget(keys.account(id), 'birthday');
        await (code ? redis.zadd(keys.birthdays, code, id) : redis.zrem(keys.birthdays, id));
      }),

    check: () =>
      checkEach<MemberId>(this.core.store, this.core.store.keys.nextMemberId, async (id) => {
        const { redis, keys } = this.core.store;
        const [code, listed] = await Promise.all([
          redis.hget(keys.account(id), 'birthday'),
          redis.zscore(keys.birthdays, id),
        ]);
        return [code !== listed && `The birthday of member ${id} is listed wrongly.`];
      }),

    erase: (memberId) => this.set(memberId),
  };

  private async check({ month, day, year }: Birthday): Promise<void> {
    const { PlainDate } = await loadTemporal();
    try {
      // 2000 had a 29 February.
      const date = PlainDate.from({ year: year ?? 2000, month, day }, { overflow: 'reject' });
      if (date.year >= 1900 && date.year <= new Date().getFullYear()) return;
    } catch {
      // Refused below.
    }
    throw new Refusal({ code: 'bad-birthday' }, 'day');
  }

  private async announceOne(id: MemberId, code: number, now: number): Promise<void> {
    const { redis, keys } = this.core.store;
    const account = await redis.hgetall(keys.account(id));
    const local = await dateIn(zoneOf(account), now);
    const today = local.toPlainDate();
    if (account.status || local.hour < MORNING || !inYear(today, code).equals(today)) return;
    const at = local.withPlainTime({ hour: MORNING }).epochMilliseconds;
    await this.core.facts.now('birthday-came', { memberId: id, day: dayNumber(today.toString()), at });
  }
}
