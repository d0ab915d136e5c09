import { refusals } from '../../wording/refusals.ts';
import type { Core } from '../core.ts';
import { Forbidden, NotFound, Refusal } from '../errors.ts';
import type { MemberId, PostId } from '../ids.ts';
import { limits, textBeside } from '../limits.ts';
import { findMentions, type Mentioning, mentionedIn } from '../mentions.ts';
import { checkAlt } from '../photos/darkroom.ts';
import { fingerprintOf, type Photo, type Upload } from '../photos/photo.ts';
import { claimId, type Submitted, submissionDigest } from '../submissions.ts';
import { canDeletePost } from '../visibility.ts';
import { type Audience, checkAudience, type Post } from './post.ts';
import type { PostReader } from './reader.ts';
import type { PostRecords } from './records.ts';

export interface Draft extends Submitted, Mentioning {
  text: string;
  audience?: string;
  wallId?: MemberId;
  photos?: Upload[];
}

/** A field that is left out stays as it is. */
export interface PostChanges extends Mentioning {
  text?: string;
  audience?: string;
  /** New descriptions, by photo id. */
  alts?: Record<string, string | undefined>;
  removedPhotoIds?: string[];
}

function photosAfter(
  { photos = [] }: Post,
  { alts = {}, removedPhotoIds = [] }: PostChanges,
): Photo[] | undefined {
  const kept = photos.filter(({ id }) => !removedPhotoIds.includes(id));
  return kept.length > 0
    ? kept.map((photo) => ({ ...photo, alt: checkAlt(alts[photo.id] ?? photo.alt) }))
    : undefined;
}

function audienceFor(typed: string, wallId: MemberId | undefined): Audience {
  const audience = checkAudience(typed);
  if (!wallId) return audience;
  if (audience === 'me') throw new Refusal(refusals.privateOnWall, 'audience');
  return 'friends';
}

/** Writing posts. */
export class Posts {
  constructor(
    private readonly core: Core,
    private readonly reader: PostReader,
    private readonly records: PostRecords,
  ) {}

  async publish(authorId: MemberId, draft: Draft): Promise<Post> {
    const { store } = this.core;
    const wallId = draft.wallId === authorId ? undefined : draft.wallId;
    if (wallId) await this.checkWall(authorId, wallId);
    const audience = audienceFor(draft.audience ?? 'friends', wallId);
    const text = textBeside(draft.photos, draft.text, limits.post);
    const mentions = await findMentions(this.core, authorId, text, draft.picked);

    const digest = submissionDigest(draft.submission, [
      authorId,
      text,
      audience,
      wallId,
      fingerprintOf(draft.photos),
    ]);
    const id = await claimId<PostId>(store, store.keys.nextPostId, digest);
    return this.core.darkroom.attach({ kind: 'post', id }, draft.photos ?? [], (photos) =>
      this.records.create({
        id,
        authorId,
        text,
        audience,
        publishedAt: Date.now(),
        wallId,
        photos,
        mentions,
      }),
    );
  }

  async edit(actorId: MemberId, id: PostId, changes: PostChanges): Promise<void> {
    await this.revise(actorId, id, async (post) => {
      if (post.authorId !== actorId) throw new Forbidden(refusals.notYours);
      const photos = photosAfter(post, changes);
      const text = textBeside(photos, changes.text ?? post.text, limits.post);
      const audience = audienceFor(changes.audience ?? post.audience, post.wallId);
      if (text === post.text) return { ...post, audience, photos };
      const mentions = await findMentions(this.core, actorId, text, [
        ...mentionedIn(post),
        ...(changes.picked ?? []),
      ]);
      return { ...post, text, audience, photos, mentions, editedAt: Date.now() };
    });
  }

  async delete(actorId: MemberId, id: PostId): Promise<void> {
    await this.revise(actorId, id, async (post) => {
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
    change: (post: Post) => Promise<Post | undefined>,
  ): Promise<void> {
    for (let revised = false; !revised; ) {
      const { post, record } = await this.reader.visible(actorId, id);
      revised = await this.records.replace(id, record, await change(post));
    }
  }
}
