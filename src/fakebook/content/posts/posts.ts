import { DAY, MINUTE } from '../../../platform/time/units.ts';
import {
  type Attached,
  type Attaching,
  attachmentsOf,
  checkAlt,
  uploadsOf,
  withoutAttachments,
} from '../../model/attachment.ts';
import { Forbidden, Refusal } from '../../model/errors.ts';
import type { EventDetails } from '../../model/event.ts';
import type { MemberId, PostId } from '../../model/ids.ts';
import { limits } from '../../model/limits.ts';
import { mentionedIn } from '../../model/mention.ts';
import { fingerprintOf } from '../../model/photo.ts';
import { checkPoll, type Poll } from '../../model/poll.ts';
import type { Post } from '../../model/post.ts';
import { isEvent } from '../../model/post.ts';
import { type Formatted, optionalLine, optionalText, requiredText } from '../../model/typed-text.ts';
import type { Viewer } from '../../model/viewer.ts';
import { canDeletePost } from '../../model/visibility.ts';
import type { Core } from '../../storage/core.ts';
import { loadEvenIfTrashed } from '../../storage/records/trash.ts';
import { claimId, type Submitted, submissionDigest } from '../../storage/submissions.ts';
import { findMentions, type Mentioning } from '../mentions.ts';
import { loadAdditions } from './additions.ts';
import { checkMayAnnounce } from './announcers.ts';
import { expectedGuests, keepTitleForGuests } from './event-guests.ts';
import { audienceAfterEdit, type Destination, placementFor } from './placement.ts';
import type { PostReader } from './reader.ts';
import type { PostRecords } from './records.ts';

/** A time typed to the minute may be just past when its form arrives. */
const JUST_PAST_MS = MINUTE;
const FURTHEST_AHEAD_MS = 10 * 366 * DAY;

const ALBUM = { most: limits.albumAttachments, isAlbum: true };

export interface Draft extends Destination, Submitted, Mentioning, Formatted, Attaching {
  text: string;
  poll?: Poll;
  /** Makes the post an album, which others can add to. */
  albumTitle?: string;
  /** Makes the post an event. `Events` has checked it. */
  event?: EventDetails;
  isAnnouncement?: boolean;
  /** Until then, only its author sees it. */
  publishAt?: number;
}

/** A field that is left out stays as it is. */
export interface PostChanges extends Mentioning, Formatted, Pick<Draft, 'albumTitle' | 'publishAt'> {
  text?: string;
  audience?: string;
  /** New descriptions, by photo id. */
  alts?: Record<string, string | undefined>;
  /** Attachments of any kind. */
  removedPhotoIds?: string[];
}

/** Whom else a post's deletion touches. */
export interface DeletionEffects {
  /** Added to it as an album or an event, and by how many. */
  photos: number;
  contributors: number;
  guests: number;
}

function attachedAfter(post: Post, { alts = {}, removedPhotoIds }: PostChanges): Attached {
  const { photos, files } = withoutAttachments(post, removedPhotoIds);
  return {
    photos: photos?.map((photo) => ({ ...photo, alt: checkAlt(alts[photo.id] ?? photo.alt) })),
    files,
  };
}

function checkAlbum(typed: string): Post['album'] {
  const title = optionalLine(typed, limits.name, 'title');
  if (!title) throw new Refusal({ code: 'blank-album-title' }, 'title');
  return { title };
}

function checkTime(publishAt: number): number {
  if (publishAt < Date.now() - JUST_PAST_MS) throw new Refusal({ code: 'time-is-past' }, 'publishAt');
  if (publishAt > Date.now() + FURTHEST_AHEAD_MS) throw new Refusal({ code: 'time-is-far' }, 'publishAt');
  return publishAt;
}

/** A poll needs its question. Attachments, an album or an event can speak for themselves. */
function checkText(
  typed: string,
  { album, event, poll }: Pick<Post, 'album' | 'event' | 'poll'>,
  attachments: unknown[],
): string {
  return (!poll && (attachments.length || album || event) ? optionalText : requiredText)(typed, limits.post);
}

/** Writing posts. */
export class Posts {
  constructor(
    private readonly core: Core,
    readonly reader: PostReader,
    private readonly records: PostRecords,
  ) {}

  async publish(authorId: MemberId, draft: Draft): Promise<Post> {
    const { store, attachments } = this.core;
    const placement = await placementFor(this.core, this.reader, authorId, draft);
    const uploads = uploadsOf(authorId, draft);
    if (placement.albumId && uploads.length === 0) throw new Refusal({ code: 'no-photo' }, 'photos');
    if (draft.isAnnouncement) await checkMayAnnounce(store, authorId, placement);
    const dueAt = draft.publishAt === undefined ? undefined : checkTime(draft.publishAt);
    const parts = {
      poll: draft.poll && checkPoll(draft.poll, dueAt ?? Date.now()),
      album: draft.albumTitle === undefined ? undefined : checkAlbum(draft.albumTitle),
      event: draft.event,
    };
    const text = checkText(draft.text, parts, uploads);
    const mentions = await findMentions(this.core, authorId, text, draft.picked);

    const digest = submissionDigest(draft.submission, [
      authorId,
      text,
      placement,
      parts,
      dueAt,
      fingerprintOf(uploads),
    ]);
    const id = await claimId<PostId>(store, store.keys.nextPostId, digest);
    const create = (photos?: Post['photos'], files?: Post['files']) => {
      const timing =
        dueAt && dueAt > Date.now() ? { publishedAt: dueAt, isScheduled: true } : { publishedAt: Date.now() };
      const words = { text, format: draft.format, mentions };
      const announcedAt = draft.isAnnouncement ? Date.now() : undefined;
      const post = { id, authorId, ...words, ...placement, ...timing, ...parts, photos, files, announcedAt };
      return this.records.create(post);
    };
    const allowance = placement.albumId || parts.album ? ALBUM : {};
    return attachments.attach({ kind: 'post', id }, uploads, create, allowance);
  }

  async edit(actorId: MemberId, id: PostId, changes: PostChanges): Promise<void> {
    await this.revise(actorId, id, async (post) => {
      if (post.authorId !== actorId || post.history) throw new Forbidden({ code: 'not-yours' });
      const { albumTitle, publishAt } = changes;
      // The editor may have been open while the post went out. Its time is then past, unless it was being put off.
      if (!post.isScheduled && publishAt !== undefined && publishAt > Date.now())
        throw new Refusal({ code: 'already-published' });
      const audience = audienceAfterEdit(post, changes.audience);
      const edited: Post = {
        ...post,
        formerPlace: undefined,
        audience,
        announcedAt: audience === post.audience ? post.announcedAt : undefined,
        format: changes.text === undefined ? post.format : changes.format,
        ...attachedAfter(post, changes),
        album: post.album && checkAlbum(albumTitle ?? post.album.title),
        publishedAt: post.isScheduled && publishAt !== undefined ? checkTime(publishAt) : post.publishedAt,
      };
      if (post.isScheduled && post.poll) checkPoll(post.poll, edited.publishedAt);
      const text = checkText(changes.text ?? post.text, edited, attachmentsOf(edited));
      const editedAt = post.isScheduled ? undefined : Date.now();
      if (text === post.text)
        return edited.album?.title === post.album?.title ? edited : { ...edited, editedAt };
      const mentions = await findMentions(this.core, actorId, text, [
        ...mentionedIn(post),
        ...(changes.picked ?? []),
      ]);
      return { ...edited, text, mentions, editedAt };
    });
  }

  /** Deletes for good. An author can take back their words even from a wall or a group that they can no longer see. */
  async delete(actorId: MemberId, id: PostId): Promise<void> {
    const own = await loadEvenIfTrashed(this.core.store, id);
    if (own?.authorId === actorId) {
      if (isEvent(own)) await keepTitleForGuests(this.core.store, own);
      return this.records.remove(id, { waits: false });
    }
    await this.revise(actorId, id, async (post, viewer) => {
      if (!canDeletePost(viewer, post)) throw new Forbidden({ code: 'not-yours' });
      return undefined;
    });
  }

  async effectsOfDeleting(actorId: MemberId, id: PostId): Promise<DeletionEffects> {
    const { store } = this.core;
    const { post, viewer } = await this.reader.reviewable(actorId, id);
    if (!canDeletePost(viewer, post)) throw new Forbidden({ code: 'not-yours' });
    const additions = await loadAdditions(store, id);
    return {
      photos: additions.flatMap(({ photos }) => photos ?? []).length,
      contributors: new Set(additions.map(({ authorId }) => authorId)).size,
      guests: isEvent(post) ? (await expectedGuests(store, post)).size : 0,
    };
  }

  /** Replaces a post with what `change` makes of it, or deletes it. If another write came first, it starts over. */
  private async revise(
    actorId: MemberId,
    id: PostId,
    change: (post: Post, viewer: Viewer) => Promise<Post | undefined>,
  ): Promise<void> {
    for (let revised = false; !revised; ) {
      const { post, record, viewer } = await this.reader.reviewable(actorId, id);
      revised = await this.records.replace(id, record, await change(post, viewer));
    }
  }
}
