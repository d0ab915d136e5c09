import { replaceField } from '../../../platform/redis/replace-field.ts';
import {
  type Attached,
  type Attachment,
  type Audio,
  asAttached,
  attachmentIn,
  attachmentsOf,
  type Video,
} from '../../model/attachment.ts';
import type { ConversationId, MemberId, PostId } from '../../model/ids.ts';
import { type Post, parsePost } from '../../model/post.ts';
import type { Core } from '../../storage/core.ts';
import { importKeys } from '../../storage/keys.ts';
import { commentHolding } from '../../storage/records/attachments.ts';
import { importedMessageHolding } from '../../storage/records/imported-messages.ts';
import { loadEvenIfTrashed } from '../../storage/records/trash.ts';
import type { Store } from '../../storage/store.ts';
import { idBatches } from '../../storage/upkeep.ts';
import { CommentRecords } from '../comments/records.ts';
import { changeMessage, loadMessage } from '../messages/records.ts';
import { PostRecords } from '../posts/records.ts';
import type { Reference } from './queue.ts';

export type Recording = Video | Audio;

export const isRecording = (attachment?: Attachment): attachment is Recording =>
  attachment?.kind === 'video' || attachment?.kind === 'audio';

/** Whether it is to be converted without anyone asking again. */
export const isOwed = (recording?: Recording): boolean =>
  recording?.state === 'waiting' || recording?.fault === 'noFfmpeg';

const messageNumber = async ({ redis, keys }: Store, conversationId: ConversationId, id: string) =>
  Number(await redis.hget(keys.messagePhotos(conversationId), id));

async function loadHolder(store: Store, { place, id }: Reference): Promise<Attached | undefined> {
  switch (place.kind) {
    case 'post':
      return loadEvenIfTrashed(store, place.id);
    case 'comment':
      return commentHolding(store, place.id, id);
    case 'conversation':
      return loadMessage(store, place.id, await messageNumber(store, place.id, id));
    case 'import':
      return (await importedMessageHolding(store, place.id, id))?.message;
    default:
      return undefined;
  }
}

/** With no check of who asks. */
export async function loadRecording(store: Store, reference: Reference): Promise<Recording | undefined> {
  const attachment = attachmentIn(await loadHolder(store, reference), reference.id);
  return isRecording(attachment) ? attachment : undefined;
}

/** Changes a recording through its record's usual write, so that open pages show the change. */
export async function reviseRecording(
  core: Core,
  { place, id }: Reference,
  change: (recording: Recording) => Recording,
): Promise<void> {
  const { store } = core;
  const revised = <Holder extends Attached>(holder: Holder): Holder => ({
    ...holder,
    ...asAttached(
      attachmentsOf(holder).map((one) => (one.id === id && isRecording(one) ? change(one) : one)),
    ),
  });

  /** False if another write came first. */
  async function attempt(): Promise<boolean> {
    switch (place.kind) {
      case 'post': {
        const [current, trashed] = await store.redis.mget(
          store.keys.post(place.id),
          store.keys.trashed(place.id),
        );
        const record = current ?? trashed;
        if (!record) return true;
        const post = revised<Post>(parsePost(record));
        return new PostRecords(core).replace(place.id, record, post, current ? 'post' : 'trashed');
      }
      case 'comment': {
        const comment = await commentHolding(store, place.id, id);
        const key = store.keys.commentRecords(place.id);
        const from = comment && (await store.redis.hget(key, String(comment.id)));
        if (!from) return true;
        const to = JSON.stringify(revised(JSON.parse(from) as Attached));
        return new CommentRecords(core).write(comment, () =>
          replaceField(store, key, comment.id, { from, to }),
        );
      }
      case 'conversation':
        await changeMessage(core, place.id, await messageNumber(store, place.id, id), revised);
        return true;
      case 'import': {
        const held = await importedMessageHolding(store, place.id, id);
        if (!held) return true;
        const to = JSON.stringify(revised(held.message));
        return replaceField(store, held.key, held.field, { from: held.record, to });
      }
      default:
        return true;
    }
  }
  while (!(await attempt()));
}

/** Every recording that `isOwed`, read from the records. */
export async function* owedRecordings(store: Store): AsyncIterable<Reference> {
  const { redis, keys } = store;

  async function owedAt(place: Reference['place'], ids: string[]): Promise<Reference[]> {
    const recordings = await Promise.all(ids.map((id) => loadRecording(store, { place, id })));
    return ids.filter((_, index) => isOwed(recordings[index])).map((id) => ({ place, id }));
  }

  async function* each<Id extends number>(counter: string, read: (id: Id) => Promise<Reference[]>) {
    for await (const ids of idBatches<Id>(store, counter)) yield* (await Promise.all(ids.map(read))).flat();
  }

  yield* each<PostId>(keys.nextPostId, async (id) => {
    const [post, inComments] = await Promise.all([
      loadEvenIfTrashed(store, id),
      redis.hkeys(keys.commentAttachments(id)),
    ]);
    const own = attachmentsOf(post).filter(isRecording).filter(isOwed);
    return [
      ...own.map((one): Reference => ({ place: { kind: 'post', id }, id: one.id })),
      ...(await owedAt({ kind: 'comment', id }, inComments)),
    ];
  });
  yield* each<ConversationId>(keys.nextConversationId, async (id) =>
    owedAt({ kind: 'conversation', id }, await redis.hkeys(keys.messagePhotos(id))),
  );
  yield* each<MemberId>(keys.nextMemberId, async (id) =>
    owedAt({ kind: 'import', id }, await redis.hkeys(importKeys(store, id).holders)),
  );
}
