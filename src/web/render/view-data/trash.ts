import type { DeletionEffects } from '../../../fakebook/content/posts/posts.ts';
import type { TrashItem } from '../../../fakebook/content/posts/trash.ts';
import type { PostView } from '../../../fakebook/content/posts/view.ts';
import type { PostId } from '../../../fakebook/model/ids.ts';
import type { Post } from '../../../fakebook/model/post.ts';
import type { Page } from '../../../fakebook/storage/paging.ts';

export interface TrashViews {
  'trash/index': { posts: Page<TrashItem>; days: number };
  'trash/move': { post: PostView; days: number } & DeletionEffects;
  'trash/delete': { post: Post };
  'updates/trashed': { id: PostId; shown: string | undefined };
}
