import type { PostView } from '../../fakebook/content/posts/view.ts';
import { DAY, MINUTE } from '../../platform/time/units.ts';

/** All that a post's card depends on. Undefined for one that is not worth keeping, or that the clock changes. */
export function cardKey(
  post: PostView,
  { zone, readAt }: { zone: string; readAt: number },
): string | undefined {
  if (!post.serial || post.event) return undefined;
  // Times of the last day are told in minutes and hours.
  const period = Math.floor(readAt / (readAt - post.latestAt < DAY + MINUTE ? MINUTE : DAY));
  return `${post.serial} ${zone} ${period}`;
}
