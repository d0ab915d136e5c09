import { DAY } from '../../platform/time/units.ts';
import { keptPrivate } from './album.ts';
import type { Post } from './post.ts';
import type { Viewer } from './viewer.ts';
import { canSee } from './visibility.ts';

export const TRASH_DAYS = 30;

export type TrashedPost = Post & { trashedAt: number };

export const expiryOf = ({ trashedAt }: TrashedPost): number => trashedAt + TRASH_DAYS * DAY;

export const isExpired = (post: TrashedPost): boolean => expiryOf(post) <= Date.now();

/** What a post comes back as: for its author alone, if they have lost its place or it has missed its time. */
export function asRestored(author: Viewer, { trashedAt: _, ...post }: TrashedPost): Post {
  const published = { ...post, isScheduled: undefined };
  if (post.isScheduled && post.publishedAt <= Date.now()) return keptPrivate(published);
  return canSee(author, published) ? post : keptPrivate(post);
}
