import { replaceField } from '../../../platform/redis/replace-field.ts';
import { fold } from '../../../platform/text/fold.ts';
import { PROFILE_PICTURES } from '../../content/attachments/attachments.ts';
import { Refusal } from '../../model/errors.ts';
import type { MemberId } from '../../model/ids.ts';
import { limits } from '../../model/limits.ts';
import { type Birthdays, birthdayCode } from '../../people/birthdays.ts';
import type { Core } from '../../storage/core.ts';
import { importKeys } from '../../storage/keys.ts';
import type { ProfileItem } from './formats/items.ts';
import { type Run, withAttachments } from './run.ts';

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
    const isWanted = (field: string): boolean => {
      if (account[field]) tally.skip(account[field] === noted[field] ? 'already' : 'detailKept');
      return !account[field];
    };
    const fill = async (field: string, value: string): Promise<void> => {
      await store.redis.hset(details, field, value);
      if (await this.replace(memberId, field, '', value)) tally.count('detail');
    };

    if (item.about && isWanted('about')) await fill('about', tally.shortened(item.about, limits.about));
    for (const which of PROFILE_PICTURES) {
      const picture = item[which];
      if (!picture || !isWanted(which)) continue;
      await withAttachments(this.core, run, { kind: 'member', id: memberId }, [picture], async (stored) => {
        for (const photo of stored.values()) await fill(which, photo.id);
      });
    }
    if (item.birthday && isWanted('birthday')) {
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
  async addFriend({ memberId, tally }: Run, name: string): Promise<void> {
    const { store } = this.core;
    const { friends } = importKeys(store, memberId);
    if ((await store.redis.scard(friends)) >= limits.friends) return tally.skip('otherRecord');
    if (await store.redis.sadd(friends, fold(name))) tally.count('friend');
    else tally.skip('already');
  }

  async removeAll(memberId: MemberId): Promise<void> {
    const { store, attachments } = this.core;
    const { details, friends } = importKeys(store, memberId);
    const noted = await store.redis.hgetall(details);
    if (noted.about) await this.replace(memberId, 'about', noted.about, '');
    for (const which of PROFILE_PICTURES) {
      const id = noted[which];
      if (id)
        await attachments.replace({ kind: 'member', id: memberId }, [id], () =>
          this.replace(memberId, which, id, ''),
        );
    }
    if (noted.birthday === (await store.redis.hget(store.keys.account(memberId), 'birthday')))
      await this.birthdays.set(memberId);
    await store.redis.del(details, friends);
    await store.redis.del(store.keys.suggestions(memberId));
  }

  private replace(memberId: MemberId, field: string, from: string, to: string): Promise<boolean> {
    const { store } = this.core;
    return replaceField(store, store.keys.account(memberId), field, { from, to });
  }
}
