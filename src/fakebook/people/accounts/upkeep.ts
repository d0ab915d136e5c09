import type { MemberId } from '../../model/ids.ts';
import type { Core } from '../../storage/core.ts';
import { checkEach, forEachId, isoTime, type Upkeep } from '../../storage/upkeep.ts';
import { idByIdentity } from './identities.ts';
import { usernameKey } from './logins.ts';

export function accountsUpkeep({ store, attachments }: Core): Upkeep {
  const { redis, keys } = store;

  /** The keys that lead to an account, each with what it holds. */
  function loginsOf({ email, username }: Record<string, string>): Map<string, string> {
    const logins = new Map<string, string>();
    if (email) logins.set(keys.email(email), 'e-mail address');
    if (username) logins.set(usernameKey(store, username), 'login name');
    return logins;
  }

  /** A login stays with an account that has it, so a clash is reported and never settled silently. */
  async function index(id: MemberId, key: string): Promise<void> {
    const owner = await redis.get(key);
    if (owner && loginsOf(await redis.hgetall(keys.account(Number(owner)))).has(key)) return;
    await redis.set(key, id);
  }

  return {
    name: 'accounts',

    async export(memberId, addAttachment) {
      const {
        name,
        surname,
        email,
        username,
        about,
        joinedAt,
        picture,
        cover,
        timeZone,
        messagesFrom,
        birthday,
        birthYear,
        identity,
      } = await redis.hgetall(keys.account(memberId));
      const pathOf = (id?: string) => id && addAttachment({ id }).file;
      const pictures = { picture: pathOf(picture), cover: pathOf(cover) };
      const [, issuer, subject] = /^(\S+) (.*)$/s.exec(identity ?? '') ?? [];
      return {
        profile: {
          name,
          surname,
          email,
          username,
          about,
          joinedAt: isoTime(Number(joinedAt)),
          timeZone,
          messagesFrom,
          birthday: birthday?.padStart(4, '0').replace(/../, `${birthYear ?? '-'}-$&-`),
          singleSignOn: identity && { issuer, subject },
          ...pictures,
        },
      };
    },

    async erase(memberId) {
      // Other features find what the member left on posts through this, and all are erased before the account.
      await redis.del(keys.touchedPosts(memberId));
      const fields = await redis.hgetall(keys.account(memberId));
      const photoIds = [fields.picture ?? [], fields.cover ?? []].flat();
      await attachments.replace({ kind: 'member', id: memberId }, photoIds, () =>
        store.atomically((multi) =>
          multi
            .del(keys.account(memberId), ...loginsOf(fields).keys())
            .hdel(keys.identities, fields.identity ?? '')
            .zrem(keys.members, memberId)
            .srem(keys.admins, memberId),
        ),
      );
    },

    rebuild: () =>
      forEachId<MemberId>(store, keys.nextMemberId, async (id) => {
        const fields = await redis.hgetall(keys.account(id));
        const logins = loginsOf(fields);
        for (const key of logins.keys()) await index(id, key);
        if (fields.identity && !(await idByIdentity(store, fields.identity)))
          await redis.hset(keys.identities, fields.identity, id);
        if (logins.size > 0) await redis.zadd(keys.members, Number(fields.joinedAt), id);
        else await redis.zrem(keys.members, id);
      }),

    check: () =>
      checkEach<MemberId>(store, keys.nextMemberId, async (id) => {
        const [fields, listed, hasPasskey] = await Promise.all([
          redis.hgetall(keys.account(id)),
          redis.zscore(keys.members, id),
          redis.exists(keys.passkeys(id)),
        ]);
        const logins = [...loginsOf(fields)];
        if (logins.length === 0) return [listed !== null && `Member ${id} is listed but has no account.`];
        const owners = await redis.mget(logins.map(([key]) => key));
        const isFound = !fields.identity || (await idByIdentity(store, fields.identity)) === id;
        return [
          listed === null && `Member ${id} is missing from the list of members.`,
          !fields.passwordHash && !hasPasskey && !fields.identity && `Member ${id} has no password.`,
          !isFound && `Member ${id} cannot be found by single sign-on.`,
          ...logins.map(
            ([, kind], at) => owners[at] !== String(id) && `Member ${id} cannot be found by ${kind}.`,
          ),
        ];
      }),
  };
}
