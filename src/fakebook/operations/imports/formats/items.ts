import type { Audience } from '../../../model/post.ts';
import type { Formatted } from '../../../model/typed-text.ts';
import type { Birthday } from '../../../people/birthdays.ts';
import type { Entry } from './archive.ts';

// What an archive holds, in one shape for every format. A `key` is the same in every download of that thing.

export interface AttachmentItem {
  /** What the archive takes it for. Sound is a `file`. */
  kind: 'photo' | 'video' | 'file';
  entry: Entry;
  /** Tells it from the others of its post. */
  key?: string;
  name?: string;
  alt?: string;
  /** Words that were shown with a photo in an album. */
  caption?: string;
}

export interface PostItem extends Formatted {
  kind: 'post';
  key: string;
  at: number;
  text: string;
  attachments: AttachmentItem[];
  /** The audience that it had, where the archive says. */
  widest?: Audience;
  /** A sentence that says where it was written, if not on the member's own timeline. Such a post stays Only me. */
  writtenIn?: string;
  /** The archive does not say whether it was on the member's own timeline. */
  isUnplaced?: boolean;
  /** The separate posts that an earlier release made of it. */
  formerly?: PostItem[];
  albumKey?: string;
  /** Its id on the Fakebook that it came from. */
  formerId?: number;
}

export interface AlbumItem extends Omit<PostItem, 'kind' | 'attachments' | 'albumKey'> {
  kind: 'album';
  title: string;
  attachments: (AttachmentItem & { key: string; at: number })[];
}

export interface MessageItem extends Formatted {
  kind: 'message';
  key: string;
  conversationKey: string;
  from: string;
  isMine: boolean;
  at: number;
  text: string;
  attachments: AttachmentItem[];
  /** A line of the app's own, such as who joined. */
  isSystem?: boolean;
  isEdited?: boolean;
  isDeleted?: boolean;
  /** Media that this export left out. A later one may bring it. */
  omitted?: boolean;
}

/** It follows its messages. */
export interface ConversationItem {
  kind: 'conversation';
  key: string;
  title: string;
}

export type ArchiveKind = 'facebook' | 'messenger' | 'instagram' | 'whatsapp' | 'fakebook';

export type DateOrder = 'day-first' | 'month-first';

/** What the member says about a chat whose file does not. */
export interface ChatAnswers {
  /** The sender who is the member. Empty if none is. */
  me?: string;
  zone: string;
  dates?: DateOrder;
}

export interface ProfileItem {
  kind: 'profile';
  about?: string;
  birthday?: Birthday;
  picture?: AttachmentItem;
  cover?: AttachmentItem;
}

export type Item =
  PostItem | AlbumItem | MessageItem | ConversationItem | ProfileItem | { kind: 'friend'; name: string };
