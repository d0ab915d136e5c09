import { dayNumber } from '../../../platform/time/day-numbers.ts';
import { loadComment } from '../../content/comments/thread.ts';
import { Answers } from '../../content/events/answers.ts';
import { ALL_DATES } from '../../model/event.ts';
import type { Facts } from '../../model/facts.ts';
import { type MemberId, type PostId, toIds } from '../../model/ids.ts';
import { converge } from '../../storage/converge.ts';
import type { Core } from '../../storage/core.ts';
import { loadInvited } from '../../storage/records/answers.ts';
import { loadEvent } from '../../storage/records/posts.ts';
import { Notifier } from './notifier.ts';
import type { Topic } from './topic.ts';

const ANSWER_KINDS = {
  going: 'eventGoing',
  waiting: 'eventWaiting',
  maybe: 'eventMaybe',
  no: 'eventDeclined',
} as const;

export async function notifyInvited(core: Core, { postId, at }: Facts['guests-invited']): Promise<void> {
  const { store } = core;
  const post = await loadEvent(store, postId);
  if (!post) return;
  const invited = toIds<MemberId>(await store.redis.zrangebyscore(store.keys.invitedGuests(postId), at, at));
  await new Notifier(core).tell(invited, post, { kind: 'eventInvite' }, post.authorId, at);
  await retractNewsFromInvited(core, postId);
}

/** An invitation takes the place of the news that its event was posted in the group, whichever came first. */
export async function retractNewsFromInvited(core: Core, postId: PostId): Promise<void> {
  const invited = new Set(await loadInvited(core.store, postId));
  await new Notifier(core).retractAbout(postId, ({ kind }, id) => kind === 'groupPost' && invited.has(id));
}

/** A guest's new answer takes the place of their old one. An answer for all dates replaces those for each. */
export async function notifyHost(
  core: Core,
  { postId, memberId, number, at }: Facts['answer-changed'],
): Promise<void> {
  const post = await loadEvent(core.store, postId);
  const date = post?.event.dates.find((one) => one.number === number);
  if (!post || (!date && number !== ALL_DATES)) return;
  const day = date && post.event.dates.length > 1 ? dayNumber(date.day) : undefined;
  const notifier = new Notifier(core);

  await converge(
    () => new Answers(core.store).of(postId, number, memberId),
    async (answer) => {
      const kind = answer && ANSWER_KINDS[answer];
      const isOutdated = (topic: Topic): boolean =>
        Object.values<string>(ANSWER_KINDS).includes(topic.kind) &&
        (topic.day === day ? topic.kind !== kind : !day);
      await notifier.retractAbout(postId, isOutdated, memberId);
      if (kind) await notifier.tell([post.authorId], post, { kind, day }, memberId, at);
    },
  );
}

export async function notifyGuestsOfMessage(
  core: Core,
  { postId, commentId, memberIds, at }: Facts['guests-messaged'],
): Promise<void> {
  const notifier = new Notifier(core);
  await converge(
    () => Promise.all([loadEvent(core.store, postId), loadComment(core.store, postId, commentId)]),
    ([post, comment]) =>
      post && comment
        ? notifier.tell(memberIds, post, { kind: 'eventMessage', commentId }, post.authorId, at)
        : notifier.retractAbout(postId, (topic) => topic.commentId === commentId),
  );
}
