import { dayNumber } from '../../time/day-numbers.ts';
import type { Core } from '../core.ts';
import type { MemberId, PostId } from '../ids.ts';
import type { Notifier } from '../notifications/notifier.ts';
import type { Task } from '../tasks.ts';
import type { Answers } from './answers.ts';
import { isOff, loadEvent } from './event.ts';

export interface Notice {
  kind: 'eventChanged' | 'eventCancelled';
  postId: PostId;
  actorId: MemberId;
  at: number;
  /** Of the one date that it is about. */
  number?: number;
}

/** Tells of a change whoever meant to come, or might. */
export function defineNotices({ tasks, store }: Core, answers: Answers, notifier: Notifier): Task<Notice> {
  return tasks.define<Notice>('event-notice', async ({ kind, postId, actorId, at, number }) => {
    const post = await loadEvent(store, postId);
    if (!post || (post.event.revisedAt ?? 0) < at) return;
    const { event } = post;
    const dates = new Map(event.dates.map((date) => [date.number, date]));
    const date = number ? dates.get(number) : undefined;
    if (kind === 'eventCancelled' && !(date ? isOff(event, date) : event.isCancelled)) return;

    const given = await answers.list(postId, number);
    const concerned = given.flatMap((one) =>
      one.answer !== 'no' && (dates.get(one.number)?.end ?? Infinity) > at ? one.memberId : [],
    );
    const told = new Set([...concerned, post.authorId]);
    await notifier.tell([...told], post, { kind, day: date && dayNumber(date.day) }, actorId, at);

    // The answers for dates that are no more were kept until now, so that their members could be told.
    for (const answered of new Set(given.map((one) => one.number)))
      if (!dates.has(answered) && answered <= event.lastNumber) await answers.dropDate(postId, answered);
  });
}
