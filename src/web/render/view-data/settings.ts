import type { GroupView } from '../../../fakebook/content/groups/group-reader.ts';
import type { MailChoice, MailKind } from '../../../fakebook/delivery/alerts/mail-choices.ts';
import type { GroupId } from '../../../fakebook/model/ids.ts';
import type { Person } from '../../../fakebook/model/person.ts';
import type { Place } from '../../../fakebook/model/photo.ts';
import type { DownloadState } from '../../../fakebook/operations/downloads/downloads.ts';
import type { datesOf } from '../../../fakebook/operations/imports/chat-wording.ts';
import type { ImportedConversation } from '../../../fakebook/operations/imports/imported-conversations.ts';
import type { Imports } from '../../../fakebook/operations/imports/imports.ts';
import type { linesOf } from '../../../fakebook/operations/imports/wording.ts';

/** A member's settings, alerts and imports. */
import type { StorageUse } from '../../../fakebook/storage/quotas.ts';

export interface SettingsViews {
  'settings/profile': { isSaved: boolean };
  'settings/privacy': { blocked: Person[]; muted: Person[]; isSaved: boolean };
  'settings/data': { download: DownloadState; storage: StorageUse; keptDays: number; graceDays: number };
  'alerts/settings': {
    choice: MailChoice;
    publicKey: string;
    hasMail: boolean;
    isSubscribed: boolean;
    isSaved: boolean;
  };
  'alerts/unsubscribe': { kind: MailKind } & ({ ticket: string } | { isDone: true });
  'alerts/offline': Record<string, never>;
  'imports/index': Awaited<ReturnType<Imports['status']>> & {
    linesOf: typeof linesOf;
    datesOf: typeof datesOf;
    /** The groups that the member owns, and the one that they came from. */
    groups: GroupView[];
    groupId?: GroupId;
  };
  'imports/undo': { run?: Awaited<ReturnType<Imports['status']>>['runs'][number] };
  'imports/conversations': { conversations: ImportedConversation[] };
  'imports/conversation': Awaited<ReturnType<Imports['conversations']['read']>> & {
    place: Place;
    /** The message that a search led to. */
    found?: string;
    year?: number;
  };
}
