import { script } from '../../redis/script.ts';
import { refusals } from '../../wording/refusals.ts';
import type { Core } from '../core.ts';
import { Forbidden, NotFound, Refusal } from '../errors.ts';
import type { MemberId, PostId } from '../ids.ts';
import { limits, requiredText } from '../limits.ts';
import type { Notifier } from '../notifications/notifier.ts';
import { claimId, type Submitted, submissionDigest } from '../submissions.ts';
import type { Task } from '../tasks.ts';
import { canDeletePost, canEditPost, type Viewer } from '../visibility.ts';
import { type Audience, checkAudience, loadPost, type Post } from './post.ts';
import type { PostReader } from './reader.ts';
import { indexPost, spreadPost } from './spread.ts';

const revisePostScript = script<boolean>('revise-post');

export interface Draft extends Submitted {
  text: string;
  audience?: string;
  wallId?: MemberId;
}

function audienceFor(typed: string, wallId: MemberId | undefined): Audience {
  const audience = checkAudience(typed);
  if (!wallId) return audience;
  if (audience === 'me') throw new Refusal(refusals.privateOnWall, 'audience');
  return 'friends';
}

/** Writing posts. */
export class Posts {
  private readonly changed: Task<{ postId: PostId }>;

  constructor(
    private readonly core: Core,
    private readonly reader: PostReader,
    notifier: Notifier,
  ) {
    this.changed = core.tasks.define('post-changed', ({ postId }) => spreadPost(core, notifier, postId));
  }

  async publish(authorId: MemberId, draft: Draft): Promise<Post> {
    const { store } = this.core;
    const wallId = draft.wallId === authorId ? undefined : draft.wallId;
    if (wallId) await this.checkWall(authorId, wallId);
    const audience = audienceFor(draft.audience ?? 'friends', wallId);
    const text = requiredText(draft.text, limits.post);

    const digest = submissionDigest(draft.submission, [authorId, text, audience, wallId]);
    const id = await claimId<PostId>(store, store.keys.nextPostId, digest);
    const post: Post = { id, authorId, text, audience, publishedAt: Date.now(), wallId };
    const isNew = await this.write(id, () =>
      store.redis.set(store.keys.post(id), JSON.stringify(post), 'NX'),
    );
    return isNew ? post : ((await loadPost(store, id)) ?? post);
  }

  /** A field that is left out stays as it is. */
  async edit(actorId: MemberId, id: PostId, changes: { text?: string; audience?: string }): Promise<void> {
    await this.revise(actorId, id, (post, viewer) => {
      if (post.authorId !== actorId) throw new Forbidden(refusals.notYours);
      if (!canEditPost(viewer, post)) throw new Forbidden(refusals.wallOfStranger);
      const text = requiredText(changes.text ?? post.text, limits.post);
      const audience = audienceFor(changes.audience ?? post.audience, post.wallId);
      return { ...post, text, audience, editedAt: text === post.text ? post.editedAt : Date.now() };
    });
  }

  async delete(actorId: MemberId, id: PostId): Promise<void> {
    await this.revise(actorId, id, (post) => {
      if (!canDeletePost(actorId, post)) throw new Forbidden(refusals.notYours);
      return undefined;
    });
  }

  private async checkWall(authorId: MemberId, wallId: MemberId): Promise<void> {
    const circle = await this.core.people.around(authorId, [wallId]);
    if (!circle.canSeeMember(wallId)) throw new NotFound();
    if (!circle.isFriendOf(wallId)) throw new Forbidden(refusals.wallOfStranger);
  }

  /** Replaces a post with what `change` makes of it, or deletes it. If another write came first, it starts over. */
  private async revise(
    actorId: MemberId,
    id: PostId,
    change: (post: Post, viewer: Viewer) => Post | undefined,
  ): Promise<void> {
    const { store } = this.core;
    const { keys } = store;
    const thread = [
      keys.likes,
      keys.reactions,
      keys.comments,
      keys.commentRecords,
      keys.replies,
      keys.commenters,
      keys.commentLikes,
    ];
    for (let revised = false; !revised; ) {
      const { post, record, viewer } = await this.reader.visible(actorId, id);
      const replacement = change(post, viewer);
      revised = await this.write(id, () =>
        store.run(revisePostScript, {
          keys: [keys.post, keys.retiredVersions, ...thread].map((key) => key(id)),
          args: [record, replacement ? JSON.stringify(replacement) : ''],
        }),
      );
    }
  }

  /** The author's own pages show the change at once; friends' feeds follow in a job. */
  private write<Result>(postId: PostId, write: () => Promise<Result>): Promise<Result> {
    return this.changed.after({ postId }, async () => {
      const result = await write();
      await indexPost(this.core.store, postId);
      return result;
    });
  }
}
