import type { PostView } from '../../fakebook/content/posts/view.ts';
import { DAY, MINUTE } from '../../platform/time/units.ts';

/** The cache key of a post's card: all that it depends on. Undefined if it is not worth caching, or changes with time. */
export function cardKey(
  post: PostView,
  { zone, readAt, isAdmin }: { zone: string; readAt: number; isAdmin: boolean },
): string | undefined {
  if (!post.serial || post.event) return undefined;
  // Times of the last day are told in minutes and hours.
  const period = Math.floor(readAt / (readAt - post.latestAt < DAY + MINUTE ? MINUTE : DAY));
  return `${post.serial} ${zone} ${period} ${isAdmin}`;
}
