import type { StandingChange } from '../model/account.ts';
import { NotFound } from '../model/errors.ts';
import type { MemberId } from '../model/ids.ts';
import type { Person } from '../model/person.ts';
import type { Core } from '../storage/core.ts';
import type { Page } from '../storage/paging.ts';
import type { Store } from '../storage/store.ts';

const ENTRIES_PER_PAGE = 50;

export type AuditAction =
  | StandingChange
  | 'settings'
  | 'resetLink'
  | 'storageLimit'
  | 'factorsOff'
  | 'invited'
  | 'uninvited'
  | 'dismissedReport'
  | 'removedContent'
  | 'retriedJob';

/** Ids only, so that deleting a member leaves nothing of them here. */
interface AuditEntry {
  at: number;
  /** Unset: done from the server's shell. */
  adminId?: MemberId;
  action: AuditAction;
  memberId?: MemberId;
}

export interface AuditView extends AuditEntry {
  admin?: Person;
  member?: Person;
}

/** To anyone else, the admin's things do not exist. */
export async function checkAdmin({ redis, keys }: Store, id: MemberId): Promise<void> {
  if (!(await redis.sismember(keys.admins, id))) throw new NotFound();
}

export async function audit(
  { redis, keys }: Store,
  adminId: MemberId | undefined,
  action: AuditAction,
  memberId?: MemberId,
): Promise<void> {
  const entry: AuditEntry = { at: Date.now(), adminId, action, memberId };
  await redis.rpush(keys.audit, JSON.stringify(entry));
}

/** Latest first. The log only grows, so a position in it is a steady cursor. */
export async function readAudit({ store, people }: Core, before?: number): Promise<Page<AuditView>> {
  const end = before ?? (await store.redis.llen(store.keys.audit));
  const start = Math.max(0, end - ENTRIES_PER_PAGE);
  const entries = (await store.redis.lrange(store.keys.audit, start, end - 1)).map(
    (record) => JSON.parse(record) as AuditEntry,
  );
  const named = await people.evenIfHidden(
    entries.flatMap(({ adminId, memberId }) => [adminId ?? [], memberId ?? []].flat()),
  );
  const person = (id?: MemberId) => named.find((found) => found.id === id);
  const items = entries
    .reverse()
    .map((entry) => ({ ...entry, admin: person(entry.adminId), member: person(entry.memberId) }));
  return { items, next: start > 0 ? String(start) : undefined };
}
