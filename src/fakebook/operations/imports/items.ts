import type { Audience } from '../../model/post.ts';
import type { Formatted } from '../../model/typed-text.ts';
import type { Birthday } from '../../people/birthdays.ts';
import type { Entry } from './archive.ts';

// What an archive holds, in one shape for every format. A `key` is the same in every download of that thing.

export interface PhotoItem {
  entry: Entry;
  alt?: string;
}

export interface PostItem extends Formatted {
  kind: 'post';
  key: string;
  at: number;
  text: string;
  photos: PhotoItem[];
  /** The audience that it had, where the archive says. */
  widest?: Audience;
  albumKey?: string;
  /** Its id on the Fakebook that it came from. */
  formerId?: number;
}

export interface AlbumItem extends Omit<PostItem, 'kind' | 'photos' | 'albumKey'> {
  kind: 'album';
  title: string;
  photos: (PhotoItem & { key: string; at: number })[];
}

export interface MessageItem {
  kind: 'message';
  key: string;
  conversationKey: string;
  from: string;
  isMine: boolean;
  at: number;
  text: string;
  photos: PhotoItem[];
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
  picture?: PhotoItem;
  cover?: PhotoItem;
}

export type Item =
  PostItem | AlbumItem | MessageItem | ConversationItem | ProfileItem | { kind: 'friend'; name: string };
