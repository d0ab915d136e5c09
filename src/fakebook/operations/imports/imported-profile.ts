import { replaceField } from '../../../platform/redis/replace-field.ts';
import { fold } from '../../../platform/text/fold.ts';
import { PROFILE_PICTURES } from '../../content/attachments/attachments.ts';
import { Refusal } from '../../model/errors.ts';
import type { MemberId } from '../../model/ids.ts';
import { limits } from '../../model/limits.ts';
import { type Birthdays, birthdayCode } from '../../people/birthdays.ts';
import type { Core } from '../../storage/core.ts';
import { importKeys } from '../../storage/keys.ts';
import { afterUndo, type BroughtBy, type IsUndone, withRun } from './brought-by.ts';
import type { ProfileItem } from './formats/items.ts';
import { type Run, withAttachments } from './run.ts';
import { EARLIER } from './run-list.ts';

const broughtBy = (record?: string | null): BroughtBy =>
  record ? (JSON.parse(record) as BroughtBy) : { runId: EARLIER };

/** Details fill only what a member left empty. Each is noted first, and an undo takes back those still unchanged. */
export class ImportedProfile {
  constructor(
    private readonly core: Core,
    private readonly birthdays: Birthdays,
  ) {}

  async add(run: Run, item: ProfileItem): Promise<void> {
    const { memberId, tally } = run;
    const { store } = this.core;
    const { details } = importKeys(store, memberId);
    const [account, noted] = await Promise.all([
      store.redis.hgetall(store.keys.account(memberId)),
      store.redis.hgetall(details),
    ]);
    const isWanted = async (field: string): Promise<boolean> => {
      if (!account[field]) return true;
      const isImported = account[field] === noted[field];
      if (isImported) await this.noteSource(run, field, 'again');
      tally.skip(isImported ? 'already' : 'detailKept');
      return false;
    };
    const fill = async (field: string, value: string): Promise<void> => {
      await this.noteSource(run, field, 'first');
      await store.redis.hset(details, field, value);
      if (await this.replace(memberId, field, '', value)) tally.count('detail');
    };

    if (item.about && (await isWanted('about')))
      await fill('about', tally.shortened(item.about, limits.about));
    for (const which of PROFILE_PICTURES) {
      const picture = item[which];
      if (!picture || !(await isWanted(which))) continue;
      await withAttachments(this.core, run, { kind: 'member', id: memberId }, [picture], async (stored) => {
        for (const photo of stored.values()) await fill(which, photo.id);
      });
    }
    if (item.birthday && (await isWanted('birthday'))) {
      await this.noteSource(run, 'birthday', 'first');
      await store.redis.hset(details, 'birthday', birthdayCode(item.birthday));
      try {
        await this.birthdays.set(memberId, item.birthday);
        tally.count('detail');
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        tally.skip('badDate');
      }
    }
  }

  /** Names are kept, not members, so that a friend who joins later is suggested too. */
  async addFriend(run: Run, name: string): Promise<void> {
    const { memberId, tally } = run;
    const { store } = this.core;
    const { friends } = importKeys(store, memberId);
    if ((await store.redis.scard(friends)) >= limits.friends) return tally.skip('otherRecord');
    const isKnown = await store.redis.sismember(friends, fold(name));
    await this.noteSource(run, `friend ${fold(name)}`, isKnown ? 'again' : 'first');
    if (await store.redis.sadd(friends, fold(name))) tally.count('friend');
    else tally.skip('already');
  }

  async undo(memberId: MemberId, isUndone: IsUndone): Promise<void> {
    const { redis, keys } = this.core.store;
    const { details, friends, sources } = importKeys(this.core.store, memberId);
    const [noted, names, recorded] = await Promise.all([
      redis.hgetall(details),
      redis.smembers(friends),
      redis.hgetall(sources),
    ]);
    const takeBack = async (field: string, remove: () => Promise<unknown>): Promise<void> => {
      const before = broughtBy(recorded[field]);
      const left = afterUndo(before, isUndone);
      if (!left) {
        await remove();
        await redis.hdel(sources, field);
      } else if (left !== before) await redis.hset(sources, field, JSON.stringify(left));
    };
    for (const [field, value] of Object.entries(noted))
      await takeBack(field, () => this.clear(memberId, field, value).then(() => redis.hdel(details, field)));
    await Promise.all(names.map((name) => takeBack(`friend ${name}`, () => redis.srem(friends, name))));
    if (!(await redis.exists(details, friends))) await redis.del(sources);
    await redis.del(keys.suggestions(memberId));
  }

  private async noteSource({ id, memberId }: Run, field: string, turn: 'first' | 'again'): Promise<void> {
    const { redis } = this.core.store;
    const { sources } = importKeys(this.core.store, memberId);
    const source =
      turn === 'first' ? { runId: id } : withRun(broughtBy(await redis.hget(sources, field)), id);
    await redis.hset(sources, field, JSON.stringify(source));
  }

  /** Empties a detail, unless the member has changed it. */
  private async clear(memberId: MemberId, field: string, value: string): Promise<void> {
    const { store, attachments } = this.core;
    if (field === 'about') await this.replace(memberId, field, value, '');
    else if (field !== 'birthday')
      await attachments.replace({ kind: 'member', id: memberId }, [value], () =>
        this.replace(memberId, field, value, ''),
      );
    else if (value === (await store.redis.hget(store.keys.account(memberId), field)))
      await this.birthdays.set(memberId);
  }

  private replace(memberId: MemberId, field: string, from: string, to: string): Promise<boolean> {
    const { store } = this.core;
    return replaceField(store, store.keys.account(memberId), field, { from, to });
  }
}
