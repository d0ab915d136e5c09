import { NotFound, Refusal } from '../../model/errors.ts';
import { type MemberId, toIds } from '../../model/ids.ts';
import type { Person } from '../../model/person.ts';
import { audit, checkAdmin } from '../../people/audit-log.ts';
import type { Core } from '../../storage/core.ts';
import type { Page } from '../../storage/paging.ts';
import { DEFAULT_LIMIT, type StorageUse } from '../../storage/quotas.ts';

const MEMBERS_PER_PAGE = 50;
const GIGABYTE = 2 ** 30;

export interface StorageReport {
  total: number;
  /** In gigabytes, as a form shows it. Empty if there is none. */
  usualLimit: string;
  members: Page<StorageUse & { member: Person }>;
}

export interface MemberStorage extends StorageUse {
  /** In gigabytes, as a form shows it. Empty if they have no limit of their own. */
  ownLimit: string;
}

const asTyped = (bytes: string | null): string =>
  bytes ? String(Number((Number(bytes) / GIGABYTE).toFixed(4))) : '';

function parseLimit(typed: string): number | undefined {
  if (typed.trim() === '') return undefined;
  // Three digits after a comma could be thousands, so they are refused.
  const [, gigabytes] = /^(\d{1,6}(?:,\d\d?)?|\d{0,6}\.\d{1,9}) ?(?:GB)?$/i.exec(typed.trim()) ?? [];
  if (!gigabytes) throw new Refusal({ code: 'bad-quota' }, 'gigabytes');
  return Math.round(Number(gigabytes.replace(',', '.')) * GIGABYTE);
}

/** What an admin sees of the room that members take, and the limits on it. It shows sizes, never files. */
export class StorageAdmin {
  constructor(private readonly core: Core) {}

  /** Largest first, from the place `start`. */
  async report(adminId: MemberId, start = 0): Promise<StorageReport> {
    const { store, people, quotas } = this.core;
    const [, scored, usual] = await Promise.all([
      checkAdmin(store, adminId),
      store.redis.zrevrange(store.keys.storageUse, 0, -1, 'WITHSCORES'),
      store.redis.hget(store.keys.storageLimits, DEFAULT_LIMIT),
    ]);
    const ids = toIds<MemberId>(scored.filter((_, index) => index % 2 === 0));
    const total = scored.reduce((sum, value, index) => (index % 2 ? sum + Number(value) : sum), 0);
    const end = start + MEMBERS_PER_PAGE;
    const members = await people.evenIfHidden(ids.slice(start, end));
    const items = await Promise.all(
      members.map(async (member) => ({ member, ...(await quotas.of(member.id)) })),
    );
    return {
      total,
      usualLimit: asTyped(usual),
      members: { items, next: end < ids.length ? String(end) : undefined },
    };
  }

  async of(adminId: MemberId, id: MemberId): Promise<MemberStorage> {
    const { store, quotas } = this.core;
    const [, use, own] = await Promise.all([
      checkAdmin(store, adminId),
      quotas.of(id),
      store.redis.hget(store.keys.storageLimits, String(id)),
    ]);
    return { ...use, ownLimit: asTyped(own) };
  }

  /** For one member or, with none, for all who have no limit of their own. An empty limit is taken away. */
  async setLimit(adminId: MemberId, gigabytes: string, id?: MemberId): Promise<void> {
    const { store } = this.core;
    const { redis, keys } = store;
    await checkAdmin(store, adminId);
    if (id && !(await redis.exists(keys.account(id)))) throw new NotFound();
    const [field, bytes] = [String(id ?? DEFAULT_LIMIT), parseLimit(gigabytes)];
    await (bytes === undefined
      ? redis.hdel(keys.storageLimits, field)
      : redis.hset(keys.storageLimits, field, bytes));
    await audit(store, adminId, id ? 'storageLimit' : 'settings', id);
  }
}
