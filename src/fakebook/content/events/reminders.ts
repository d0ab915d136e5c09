import { dayNumber } from '../../../platform/time/day-numbers.ts';
import { HOUR } from '../../../platform/time/units.ts';
import { datesAhead, type EventDate, type EventDetails } from '../../model/event.ts';
import type { PostId } from '../../model/ids.ts';
import type { EventPost } from '../../model/post.ts';
import type { Core } from '../../storage/core.ts';
import { withHost } from '../../storage/records/answers.ts';
import { loadEvent } from '../../storage/records/posts.ts';
import type { Task } from '../../storage/tasks.ts';
import type { Answers } from './answers.ts';

/** For an all-day event, nine in the morning rather than midnight. */
const reminderTime = ({ schedule }: EventDetails, { start }: EventDate): number =>
  start - (schedule.time ? 24 : 15) * HOUR;

/** One job waits for each event: that of its next date, which plans the one after. */
export class Reminders {
  private readonly due: Task<{ postId: PostId; at: number }>;

  constructor(core: Core, answers: Answers) {
    this.due = core.tasks.define('event-reminder', async ({ postId, at }) => {
      const post = await loadEvent(core.store, postId);
      if (!post) return;
      // This machine's clock may be a moment behind the one that timed the job.
      const now = Math.max(at, Date.now());
      for (const date of datesAhead(post.event, now)) {
        const dueAt = reminderTime(post.event, date);
        if (dueAt > now || dueAt < at) continue;
        const coming = withHost(await answers.list(postId, date.number), post.authorId, date.number).flatMap(
          ({ memberId, answer }) => (answer === 'going' || answer === 'maybe' ? memberId : []),
        );
        await core.facts.now('event-near', {
          postId,
          memberIds: coming,
          day: dayNumber(date.day),
          at: dueAt,
        });
      }
      await this.plan(post, now);
    });
  }

  /** A job for a time that is later changed finds nothing to do. */
  async plan({ id, event }: EventPost, now = Date.now()): Promise<void> {
    const at = datesAhead(event, now)
      .map((date) => reminderTime(event, date))
      .find((time) => time > now);
    if (at) await this.due.enqueue({ postId: id, at }, { delay: at - now, jobId: `remind-${id}-${at}` });
  }
}
