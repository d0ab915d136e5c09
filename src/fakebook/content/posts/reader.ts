import { script } from '../../../platform/redis/script.ts';
import type { Comment } from '../../model/comment.ts';
import { NotFound } from '../../model/errors.ts';
import type { CommentId, MemberId, PostId } from '../../model/ids.ts';
import { type Post, parsePost } from '../../model/post.ts';
import type { Viewer } from '../../model/viewer.ts';
import { asPlaced, canReview, canSee } from '../../model/visibility.ts';
import type { Core } from '../../storage/core.ts';
import { fillPage, type Page } from '../../storage/paging.ts';
import type { Entry } from '../../storage/timelines.ts';
import type { PostView } from './view.ts';
import { ViewCache } from './view-cache.ts';

const readPostScript = script<string | false>('fakebook/content/posts/read-post.lua');

/** Which comments to read with a post: the last so many, or the last before some comment or reply. */
export interface ThreadWindow {
  comments: number;
  replies: number;
  beforeComment?: CommentId;
  beforeReply?: CommentId;
  /** Whatever was written after this comment comes on top of the counts, so that a page keeps what it shows. */
  plusAfter?: CommentId;
}

export const CARD_WINDOW: ThreadWindow = { comments: 2, replies: 1 };
export const PAGE_WINDOW: ThreadWindow = { comments: 20, replies: 3 };

/** Just one top-level comment (this one, or its parent) and a page of its replies. */
export function branchWindow({ id, parentId }: Comment, beforeReply?: CommentId): ThreadWindow {
  return {
    comments: 1,
    replies: PAGE_WINDOW.comments,
    beforeComment: ((parentId ?? id) + 1) as CommentId,
    beforeReply,
  };
}

type Filter = (viewer: Viewer, post: Post) => boolean;

interface BarePost {
  post: Post;
  record: string;
  viewer: Viewer;
}

/** Reading posts. Every post that a member is shown passes the check of visibility here. */
export class PostReader {
  private readonly views = new ViewCache();

  constructor(private readonly core: Core) {}

  /** The bare post, with its record as stored, for a member who may see it. */
  visible(viewerId: MemberId, id: PostId): Promise<BarePost> {
    return this.bare(viewerId, id, canSee);
  }

  /** The same for reading, reporting or deleting it, which a group's moderators may do in spite of a block. */
  reviewable(viewerId: MemberId, id: PostId): Promise<BarePost> {
    return this.bare(viewerId, id, canReview);
  }

  private async bare(viewerId: MemberId, id: PostId, isAllowed: Filter): Promise<BarePost> {
    const { store, people } = this.core;
    const record = await store.redis.get(store.keys.post(id));
    if (!record) throw new NotFound();
    const post = parsePost(record);
    const viewer = await people.aroundPosts(viewerId, [post]);
    if (!isAllowed(viewer, post)) throw new NotFound();
    return { post: asPlaced(viewer, post), record, viewer };
  }

  async get(viewerId: MemberId, id: PostId, window = PAGE_WINDOW): Promise<PostView> {
    const [view] = await this.getEach(viewerId, [id], window);
    if (!view) throw new NotFound();
    return view;
  }

  /** Two round trips for any number of posts. Those that the viewer may not see, or `keep` rejects, are undefined. */
  async getEach(
    viewerId: MemberId,
    ids: PostId[],
    window = CARD_WINDOW,
    keep?: Filter,
  ): Promise<(PostView | undefined)[]> {
    const { store, people } = this.core;
    const { keys } = store;
    const parts = [
      keys.post,
      keys.likes,
      keys.reactions,
      keys.comments,
      keys.commentRecords,
      keys.replies,
      keys.commentLikes,
      keys.mutedBy,
      keys.savedBy,
      keys.votes,
      keys.answers,
      keys.readBy,
    ];
    const newestComment = window.beforeComment ? window.beforeComment - 1 : '+inf';
    const newestReply = window.beforeReply ? window.beforeReply - 1 : '';
    const args = [
      viewerId,
      newestComment,
      window.comments,
      newestReply,
      window.replies,
      window.plusAfter ?? '',
      Date.now(),
    ];

    const calls = ids.map((id) => ({ keys: parts.map((key) => key(id)), args }));
    const found = (await store.runEach(readPostScript, calls)).map((row) =>
      row ? this.views.parse(row) : undefined,
    );
    const existing = found.filter((parsed) => parsed !== undefined);
    const viewer = await people.aroundPosts(
      viewerId,
      existing.map(({ post }) => post),
      existing.flatMap(({ memberIds }) => memberIds),
    );
    return found.map((parsed) => {
      if (!parsed) return undefined;
      const post = asPlaced(viewer, parsed.post);
      if (keep && !keep(viewer, post)) return undefined;
      return this.views.of(viewer, post === parsed.post ? parsed : { ...parsed, post, views: undefined });
    });
  }

  /** A page of the posts that an index lists. */
  page(
    viewerId: MemberId,
    cursor: string | undefined,
    readIndex: (after: Entry | undefined, count: number) => Promise<Entry[]>,
    keep?: Filter,
  ): Promise<Page<PostView>> {
    return fillPage(cursor, readIndex, (entries) =>
      this.getEach(
        viewerId,
        entries.map((entry) => entry.id as PostId),
        CARD_WINDOW,
        keep,
      ),
    );
  }
}
