import type { Mailer } from '../../../platform/mail/mailer.ts';
import { script } from '../../../platform/redis/script.ts';
import { DAY } from '../../../platform/time/units.ts';
import { checkEmail } from '../../model/account.ts';
import { NotFound, Refusal } from '../../model/errors.ts';
import type { GroupId, MemberId } from '../../model/ids.ts';
import type { Invitee, OwnInvitation } from '../../model/invitation.ts';
import { invitationLimits, limits } from '../../model/limits.ts';
import { optionalLine } from '../../model/typed-text.ts';
import type { Core } from '../../storage/core.ts';
import { type Submitted, submissionDigest } from '../../storage/submissions.ts';
import type { Task } from '../../storage/tasks.ts';
import { audit } from '../audit-log.ts';
import { checkGroup, checkInviter, checkRoom, manages } from './inviter.ts';
import { defineListMail } from './list-mail.ts';
import { identityOf, type Preview, previewList, type TypedList, tooLong } from './preview.ts';
import { deleteInvitations, fieldsOf, isHonoured, newCode, readInvitation } from './records.ts';

const createListScript = script<boolean>('fakebook/people/invitations/create-list.lua');

export interface NewList extends Submitted {
  people: Invitee[];
  /** With `mail`, those who have no address still get a card to print. */
  by: 'mail' | 'print';
  groupId?: GroupId;
}

/** Each address once. */
function checkPeople(typed: Invitee[]): Invitee[] {
  if (typed.length > invitationLimits.listPeople) throw tooLong();
  const people = typed
    .map(({ name = '', email }) => ({
      name: optionalLine(name, limits.name, 'person'),
      email: email && checkEmail(email),
    }))
    .filter(({ name, email }) => name || email);
  if (people.length === 0) throw new Refusal({ code: 'list-nobody-ticked' });
  const identities = people.map(identityOf);
  return people.filter((person, index) => !person.email || identities.indexOf(identityOf(person)) === index);
}

/** Lists of people, each of whom gets a link of their own that works once. */
export class InvitationLists {
  private readonly mailTask: Task<{ listId: string }>;

  constructor(
    private readonly core: Core,
    private readonly mailer: Mailer,
  ) {
    this.mailTask = defineListMail(core, mailer);
  }

  /** Stores nothing. */
  async preview(memberId: MemberId, typed: TypedList): Promise<Preview> {
    return previewList(this.core.store, await checkInviter(this.core, memberId), typed);
  }

  /** Returns the list's id. */
  async create(inviterId: MemberId, { by, groupId, submission, ...typed }: NewList): Promise<string> {
    const { store } = this.core;
    const inviter = await checkInviter(this.core, inviterId);
    const people = checkPeople(typed.people);
    if (by === 'mail' && !this.mailer.isOn) throw new Refusal({ code: 'invitations-not-mailed' });
    const listId = submissionDigest(submission, [inviterId, people, by, groupId]) ?? newCode();
    await checkGroup(store, inviter, groupId);
    await checkRoom(store, inviter, people.length, listId);

    const expiresAt = Date.now() + invitationLimits.listDays * DAY;
    const shared = { inviterId, expiresAt, usesLeft: 1, groupId, listId, byMember: !inviter.isAdmin };
    const invitations = people.map((person) => {
      const code = newCode();
      const mail = by === 'mail' && person.email ? 'waiting' : undefined;
      return { code, fields: fieldsOf({ ...shared, ...person, code, mail }) };
    });
    const { keys } = store;
    const isNew = await this.mailTask.after({ listId }, () =>
      store.run(createListScript, {
        keys: [
          keys.invitationList(listId),
          keys.invitations,
          ...invitations.map(({ code }) => keys.invitation(code)),
        ],
        args: [Date.now(), expiresAt, ...invitations.map((invitation) => JSON.stringify(invitation))],
      }),
    );
    if (isNew) await audit(store, inviterId, 'invited');
    return listId;
  }

  /** Its invitations in the order of the list, those that have been used included. */
  async get(memberId: MemberId, listId: string): Promise<OwnInvitation[]> {
    const { store } = this.core;
    const inviter = await checkInviter(this.core, memberId);
    const codes = await store.redis.lrange(store.keys.invitationList(listId), 0, -1);
    const found = await Promise.all(codes.map((code) => readInvitation(store, code)));
    const invitations = found.filter((invitation) => invitation !== undefined);
    const [first] = invitations;
    if (!first || !manages(inviter, first) || !(await isHonoured(store, first))) throw new NotFound();
    return invitations;
  }

  async revoke(memberId: MemberId, listId: string): Promise<void> {
    const { store } = this.core;
    const codes = (await this.get(memberId, listId)).map(({ code }) => code);
    await deleteInvitations(store, codes);
    await store.redis.del(store.keys.invitationList(listId));
    await audit(store, memberId, 'uninvited');
  }
}
