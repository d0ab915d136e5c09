import type { MemberId } from '../../model/ids.ts';
import type { Core } from '../../storage/core.ts';
import { checkEach, forEachId, isoTime, type Upkeep } from '../../storage/upkeep.ts';

export function accountsUpkeep({ store, attachments }: Core): Upkeep {
  const { redis, keys } = store;

  /** An address stays with an account that has it, so a clash is reported and never settled silently. */
  async function indexEmail(id: MemberId, email: string): Promise<void> {
    const owner = await redis.get(keys.email(email));
    if (owner && (await redis.hget(keys.account(Number(owner)), 'email')) === email) return;
    await redis.set(keys.email(email), id);
  }

  return {
    name: 'accounts',

    async export(memberId, addPhoto) {
      const {
        name,
        surname,
        email,
        about,
        joinedAt,
        picture,
        cover,
        timeZone,
        messagesFrom,
        birthday,
        birthYear,
      } = await redis.hgetall(keys.account(memberId));
      const pictures = { picture: picture && addPhoto(picture), cover: cover && addPhoto(cover) };
      return {
        profile: {
          name,
          surname,
          email,
          about,
          joinedAt: isoTime(Number(joinedAt)),
          timeZone,
          messagesFrom,
          birthday: birthday?.padStart(4, '0').replace(/../, `${birthYear ?? '-'}-$&-`),
          ...pictures,
        },
      };
    },

    async erase(memberId) {
      // Other features find what the member left on posts through this, and all are erased before the account.
      await redis.del(keys.touchedPosts(memberId));
      const { email, picture, cover } = await redis.hgetall(keys.account(memberId));
      const photoIds = [picture ?? [], cover ?? []].flat();
      await attachments.replace({ kind: 'member', id: memberId }, photoIds, () =>
        store.atomically((multi) =>
          multi
            .del(keys.account(memberId), keys.email(email ?? ''))
            .zrem(keys.members, memberId)
            .srem(keys.admins, memberId),
        ),
      );
    },

    rebuild: () =>
      forEachId<MemberId>(store, keys.nextMemberId, async (id) => {
        const [email, joinedAt] = await redis.hmget(keys.account(id), 'email', 'joinedAt');
        if (!email) await redis.zrem(keys.members, id);
        else await Promise.all([indexEmail(id, email), redis.zadd(keys.members, Number(joinedAt), id)]);
      }),

    check: () =>
      checkEach<MemberId>(store, keys.nextMemberId, async (id) => {
        const [{ email, passwordHash }, listed] = await Promise.all([
          redis.hgetall(keys.account(id)),
          redis.zscore(keys.members, id),
        ]);
        if (!email) return [listed !== null && `Member ${id} is listed but has no account.`];
        return [
          listed === null && `Member ${id} is missing from the list of members.`,
          !passwordHash && `Member ${id} has no password.`,
          (await redis.get(keys.email(email))) !== String(id) &&
            `Member ${id} cannot be found by e-mail address.`,
        ];
      }),
  };
}
