import type { Post } from '../../model/post.ts';
import type { Viewer } from '../../model/viewer.ts';
import { canSee } from '../../model/visibility.ts';

/** The title of the album or event that a post adds to. Seeing the addition gives no right to it. */
export function albumTitleFor(viewer: Viewer, post: Post): string | undefined {
  const root = viewer.album(post.albumId);
  return root && canSee(viewer, root) ? (root.album ?? root.event)?.title : undefined;
}
