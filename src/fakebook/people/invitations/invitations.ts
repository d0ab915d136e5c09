import { randomBytes } from 'node:crypto';
import { DAY } from '../../../platform/time/units.ts';
import { NotFound, Refusal } from '../../model/errors.ts';
import { isStaff } from '../../model/group.ts';
import type { GroupId, MemberId } from '../../model/ids.ts';
import type { Invitation } from '../../model/invitation.ts';
import { limits } from '../../model/limits.ts';
import type { Core } from '../../storage/core.ts';
import { readGroups } from '../../storage/records/groups.ts';
import type { Store } from '../../storage/store.ts';
import type { Upkeep } from '../../storage/upkeep.ts';
import { audit, checkAdmin } from '../audit-log.ts';
import { loadInvitation } from './records.ts';

export interface NewInvitation {
  days: number;
  uses: number;
  groupId?: GroupId;
}

function checkCount(count: number, most: number, field: string): void {
  if (!Number.isInteger(count) || count < 1 || count > most)
    throw new Refusal({ code: 'out-of-range', least: 1, most }, field);
}

/** Links that let people join. */
export class Invitations {
  private readonly store: Store;

  constructor(private readonly core: Core) {
    this.store = core.store;
  }

  async create(adminId: MemberId, { days, uses, groupId }: NewInvitation): Promise<string> {
    const { keys } = this.store;
    await checkAdmin(this.store, adminId);
    checkCount(days, limits.invitationDays, 'days');
    checkCount(uses, limits.invitationUses, 'uses');
    if (groupId && !isStaff((await readGroups(this.store, adminId, [groupId]))[0]?.standing))
      throw new NotFound();
    const code = randomBytes(16).toString('hex');
    const expiresAt = Date.now() + days * DAY;
    await this.store.atomically((multi) =>
      multi
        .hset(keys.invitation(code), {
          inviterId: adminId,
          expiresAt,
          usesLeft: uses,
          groupId: groupId ?? '',
        })
        .pexpireat(keys.invitation(code), expiresAt)
        .zadd(keys.invitations, Date.now(), code),
    );
    await audit(this.store, adminId, 'invited');
    return code;
  }

  /** Those that can still be used, newest first. */
  async list(adminId: MemberId): Promise<Invitation[]> {
    const { redis, keys } = this.store;
    await checkAdmin(this.store, adminId);
    await redis.zremrangebyscore(keys.invitations, '-inf', Date.now() - limits.invitationDays * DAY);
    const found = await Promise.all(
      (await redis.zrevrange(keys.invitations, 0, -1)).map((code) => loadInvitation(this.store, code)),
    );
    return found.flatMap((invitation) => (invitation?.usesLeft ? invitation : []));
  }

  async revoke(adminId: MemberId, code: string): Promise<void> {
    const { keys } = this.store;
    await checkAdmin(this.store, adminId);
    const [deleted] = await this.store.atomically((multi) =>
      multi.del(keys.invitation(code)).zrem(keys.invitations, code),
    );
    if (!deleted) throw new NotFound();
    await audit(this.store, adminId, 'uninvited');
  }

  /** For anyone who has the link: the invitation, if it can be used now. */
  async find(code: string): Promise<Invitation | undefined> {
    const [invitation, { signup }] = await Promise.all([
      loadInvitation(this.store, code),
      this.core.network.settings(),
    ]);
    if (!invitation?.usesLeft || signup === 'closed') return undefined;
    const [name, email] = await this.store.redis.hmget(this.store.keys.invitation(code), 'name', 'email');
    return { ...invitation, name: name || undefined, email: email || undefined };
  }

  readonly upkeep: Upkeep = {
    name: 'invitations',
    erase: async (memberId) => {
      const { redis, keys } = this.store;
      for (const code of await redis.zrange(keys.invitations, '0', '-1')) {
        if (Number(await redis.hget(keys.invitation(code), 'inviterId')) === memberId)
          await redis.del(keys.invitation(code));
      }
    },
  };
}
