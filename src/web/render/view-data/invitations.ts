import type { GroupView } from '../../../fakebook/content/groups/group-reader.ts';
import type { OwnInvitation } from '../../../fakebook/model/invitation.ts';
import type { Person } from '../../../fakebook/model/person.ts';
import type { Candidate, Preview } from '../../../fakebook/people/invitations/preview.ts';

interface Shareable {
  link: string;
  qr: string;
}

export interface InvitationViews {
  'invitations/index': {
    base: string;
    items: OwnInvitation[];
    /** Those other than the viewer who made any. */
    makers: Person[];
    groups: GroupView[];
    /** The id of the group to select, as it came in the address. */
    chosen: unknown;
    isGuide: boolean;
  };
  'invitations/show': Shareable & { base: string; invitation: OwnInvitation };
  'invitations/new-list': Record<string, never>;
  'invitations/preview': Omit<Preview, 'people'> & {
    /** Those who can be ticked have a `value`. */
    people: (Candidate & { value: string | undefined })[];
    text: string;
    groups: GroupView[];
    hasMail: boolean;
  };
  'invitations/list': {
    listId: string;
    open: OwnInvitation[];
    cards: (OwnInvitation & Shareable)[];
    inviter: Person | undefined;
    joined: number;
  };
}
