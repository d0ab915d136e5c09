import type { Status } from '../../model/account.ts';
import { type Account, toAccount } from '../../model/account.ts';
import { NotFound, Refusal } from '../../model/errors.ts';
import type { MemberId } from '../../model/ids.ts';
import { limits } from '../../model/limits.ts';
import { optionalLine } from '../../model/typed-text.ts';
import { idsByLogin } from '../../people/accounts/logins.ts';
import { setStatus } from '../../people/accounts/status.ts';
import { type AuditView, audit, checkAdmin, readAudit } from '../../people/audit-log.ts';
import { findByName } from '../../people/names/name-index.ts';
import type { Security } from '../../people/security/security.ts';
import type { Core } from '../../storage/core.ts';
import type { SettingsChange } from '../../storage/network-settings.ts';
import { fillPage, type Page } from '../../storage/paging.ts';
import { readTimelines } from '../../storage/timelines.ts';

const MEMBERS_PER_PAGE = 50;

export type AdminChange = 'suspended' | 'restored' | 'removed' | 'promoted' | 'demoted';

export interface MemberRecord
  extends Pick<Account, 'id' | 'fullName' | 'firstName' | 'email' | 'username' | 'joinedAt'> {
  status?: Status;
  isAdmin: boolean;
  isSuspended: boolean;
}

/** Running the network: its settings and its members. None of it shows what members wrote. */
export class Administration {
  constructor(
    private readonly core: Core,

    private readonly security: Security,
  ) {}

  async changeSettings(adminId: MemberId, typed: SettingsChange): Promise<void> {
    await checkAdmin(this.core.store, adminId);
    await this.core.network.change(typed);
    await audit(this.core.store, adminId, 'settings');
  }

  /** Newest first or, with a query, those with that address or login name, or with those words in their name. */
  async members(adminId: MemberId, typed = '', cursor?: string): Promise<Page<MemberRecord>> {
    const { store } = this.core;
    await checkAdmin(store, adminId);
    const query = optionalLine(typed, limits.email, 'q');
    const read = (ids: number[]) => Promise.all(ids.map((id) => this.read(id as MemberId)));
    if (!query) {
      return fillPage(
        cursor,
        (after, count) => readTimelines(store, [store.keys.members], after, count),
        (entries) => read(entries.map(({ id }) => id)),
        MEMBERS_PER_PAGE,
      );
    }
    const byLogin = await idsByLogin(store, query);
    // One member's login name may well be the name of others.
    const isAddress = byLogin.length > 0 && query.includes('@');
    const byName = isAddress ? [] : await findByName(store, adminId, query, MEMBERS_PER_PAGE * 2);
    const ids = [...new Set([...byLogin, ...byName])];
    return { items: (await read(ids)).filter((member) => member !== undefined) };
  }

  async member(adminId: MemberId, id: MemberId): Promise<MemberRecord> {
    const [member] = await Promise.all([this.read(id), checkAdmin(this.core.store, adminId)]);
    if (!member) throw new NotFound();
    return member;
  }

  /** A removed member is erased at once, with no grace period. */
  async change(adminId: MemberId, id: MemberId, change: AdminChange): Promise<void> {
    await checkAdmin(this.core.store, adminId);
    if (!(await setStatus(this.core, id, change))) throw new Refusal({ code: 'inactive-member' });
    await audit(this.core.store, adminId, change, id);
  }

  /** The path of a page that sets a new password. It opens the member's account, so it is logged before it is handed over. */
  async resetLink(adminId: MemberId, id: MemberId): Promise<string> {
    await this.member(adminId, id);
    const path = await this.security.resets.makeLink(id, adminId);
    await audit(this.core.store, adminId, 'resetLink', id);
    return path;
  }

  async auditLog(adminId: MemberId, before?: number): Promise<Page<AuditView>> {
    await checkAdmin(this.core.store, adminId);
    return readAudit(this.core, before);
  }

  private async read(id: MemberId): Promise<MemberRecord | undefined> {
    const { redis, keys } = this.core.store;
    const [fields, isAdmin] = await Promise.all([
      redis.hgetall(keys.account(id)),
      redis.sismember(keys.admins, id),
    ]);
    const account = toAccount(id, fields);
    if (!account || fields.status === 'removed') return undefined;
    const { fullName, firstName, email, username, joinedAt } = account;
    return {
      id,
      fullName,
      firstName,
      email,
      username,
      joinedAt,
      status: fields.status as Status | undefined,
      isAdmin: isAdmin === 1,
      isSuspended: fields.status === 'suspended' || 'cannotReturn' in fields,
    };
  }
}
