import type { Audience } from '../../model/post.ts';
import type { Formatted } from '../../model/typed-text.ts';
import type { Birthday } from '../../people/birthdays.ts';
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
}

export interface PostItem extends Formatted {
  kind: 'post';
  key: string;
  at: number;
  text: string;
  attachments: AttachmentItem[];
  /** The audience that it had, where the archive says. */
  widest?: Audience;
  albumKey?: string;
  /** Its id on the Fakebook that it came from. */
  formerId?: number;
}

export interface AlbumItem extends Omit<PostItem, 'kind' | 'attachments' | 'albumKey'> {
  kind: 'album';
  title: string;
  attachments: (AttachmentItem & { key: string; at: number })[];
}

export interface MessageItem {
  kind: 'message';
  key: string;
  conversationKey: string;
  from: string;
  isMine: boolean;
  at: number;
  text: string;
  attachments: AttachmentItem[];
}

/** It follows its messages. */
export interface ConversationItem {
  kind: 'conversation';
  key: string;
  title: string;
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
