import type { Mailer } from '../../../platform/mail/mailer.ts';
import { DAY } from '../../../platform/time/units.ts';
import { NotFound, Refusal } from '../../model/errors.ts';
import type { GroupId, MemberId } from '../../model/ids.ts';
import type { Invitation, OwnInvitation } from '../../model/invitation.ts';
import { invitationLimits, limits } from '../../model/limits.ts';
import type { Core } from '../../storage/core.ts';
import type { Store } from '../../storage/store.ts';
import type { Upkeep } from '../../storage/upkeep.ts';
import { audit } from '../audit-log.ts';
import { checkGroup, checkInviter, checkRoom, manages, openInvitations } from './inviter.ts';
import { InvitationLists } from './lists.ts';
import { deleteInvitations, fieldsOf, loadInvitation, newCode, readInvitation } from './records.ts';
import { invitationsUpkeep } from './upkeep.ts';

export interface NewInvitation {
  days: number;
  uses: number;
  groupId?: GroupId;
}

function checkCount(count: number, most: number, field: string): void {
  if (!Number.isInteger(count) || count < 1 || count > most)
    throw new Refusal({ code: 'out-of-range', least: 1, most }, field);
}

/** Links that let people join. Admins manage them all, and members their own, if they may invite. */
export class Invitations {
  readonly lists: InvitationLists;
  readonly upkeep: Upkeep;
  private readonly store: Store;

  constructor(
    private readonly core: Core,
    mailer: Mailer,
  ) {
    this.store = core.store;
    this.lists = new InvitationLists(core, mailer);
    this.upkeep = invitationsUpkeep(core.store);
  }

  async create(inviterId: MemberId, { days, uses, groupId }: NewInvitation): Promise<string> {
    const { keys } = this.store;
    const inviter = await checkInviter(this.core, inviterId);
    const byMember = !inviter.isAdmin;
    checkCount(days, byMember ? invitationLimits.memberDays : limits.invitationDays, 'days');
    checkCount(uses, byMember ? invitationLimits.memberPlaces : limits.invitationUses, 'uses');
    await checkGroup(this.store, inviter, groupId);
    await checkRoom(this.store, inviter, uses);
    const code = newCode();
    const expiresAt = Date.now() + days * DAY;
    await this.store.atomically((multi) =>
      multi
        .hset(
          keys.invitation(code),
          fieldsOf({ code, inviterId, expiresAt, usesLeft: uses, groupId, byMember }),
        )
        .pexpireat(keys.invitation(code), expiresAt)
        .zadd(keys.invitations, Date.now(), code),
    );
    await audit(this.store, inviterId, 'invited');
    return code;
  }

  /** Those that can still be used, newest first. */
  async list(memberId: MemberId): Promise<OwnInvitation[]> {
    return openInvitations(this.store, await checkInviter(this.core, memberId));
  }

  async revoke(memberId: MemberId, code: string): Promise<void> {
    const inviter = await checkInviter(this.core, memberId);
    const invitation = await readInvitation(this.store, code);
    if (!invitation || !manages(inviter, invitation)) throw new NotFound();
    if (await deleteInvitations(this.store, [code])) await audit(this.store, memberId, 'uninvited');
  }

  /** For anyone who has the link: the invitation, if it can be used now. */
  async find(code: string): Promise<Invitation | undefined> {
    const [invitation, stored, { signup }] = await Promise.all([
      loadInvitation(this.store, code),
      readInvitation(this.store, code),
      this.core.network.settings(),
    ]);
    if (!invitation?.usesLeft || signup === 'closed') return undefined;
    return { ...invitation, name: stored?.name, email: stored?.email };
  }
}
