import { loadRecording } from '../../content/conversions/recordings.ts';
import type { Facts } from '../../model/facts.ts';
import type { Core } from '../../storage/core.ts';
import { commentHolding } from '../../storage/records/attachments.ts';
import { Notifier } from './notifier.ts';
import { formatTopic, type Topic } from './topic.ts';

/** Tells whoever sent a video or a recording that it does not play, even where they have muted the post. */
export async function notifyOfFailedConversion(
  core: Core,
  { place, id, at }: Facts['conversion-failed'],
): Promise<void> {
  const { store } = core;
  const recording = await loadRecording(store, { place, id });
  const ownerId = recording?.source?.ownerId;
  if (recording?.state !== 'failed' || !ownerId) return;
  const topic: Topic = { kind: recording.kind === 'video' ? 'videoFailed' : 'audioFailed' };
  if (place.kind === 'conversation') topic.conversationId = place.id;
  if (place.kind === 'post' || place.kind === 'comment') {
    if (!(await store.redis.exists(store.keys.post(place.id)))) return;
    topic.postId = place.id;
    if (place.kind === 'comment') topic.commentId = (await commentHolding(store, place.id, id))?.id;
    await store.redis.sadd(store.keys.notified(place.id), `${ownerId} ${formatTopic(topic)}`);
  }
  await new Notifier(core).set(ownerId, topic, ownerId, at);
}
