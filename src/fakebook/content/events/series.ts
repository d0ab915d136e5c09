import { DAY } from '../../../platform/time/units.ts';
import { ALL_DATES, datesLeft } from '../../model/event.ts';
import type { PostId } from '../../model/ids.ts';
import { type EventPost, isEvent, type Post } from '../../model/post.ts';
import type { Core } from '../../storage/core.ts';
import type { Task } from '../../storage/tasks.ts';
import type { PostRecords } from '../posts/records.ts';
import type { Answers } from './answers.ts';
import { numbered, spansOf } from './recurrence.ts';

const EXTEND_EVERY_MS = 7 * DAY;

async function withFreshDates(post: Post): Promise<Post> {
  if (!isEvent(post)) return post;
  const event = { ...post.event, ...numbered(await spansOf(post.event.schedule), post.event) };
  if (JSON.stringify(event) === JSON.stringify(post.event)) return post;
  return { ...post, event: { ...event, revision: (event.revision ?? 0) + 1 } };
}

/** Keeps a year of dates ahead of a series with no end, and gives new dates the answers that were for all. */
export class Series {
  private readonly extensionDue: Task<{ postId: PostId; at: number }>;

  constructor(
    core: Core,
    private readonly records: PostRecords,
    private readonly answers: Answers,
  ) {
    this.extensionDue = core.tasks.define('event-extension', async ({ postId, at }) => {
      await this.refresh(postId, Math.max(at, Date.now()));
    });
  }

  /** Works the dates out again: time has passed, or a country has changed its clocks. */
  async refresh(id: PostId, now = Date.now()): Promise<EventPost | undefined> {
    let before: number[] = [];
    const post = await this.records.revise(id, (stored) => {
      before = stored.event?.dates.map(({ number }) => number) ?? [];
      return withFreshDates(stored);
    });
    if (!isEvent(post)) return undefined;
    const kept = new Set(post.event.dates.map(({ number }) => number));
    for (const number of before) if (!kept.has(number)) await this.answers.dropDate(id, number);
    await this.keepUp(post, now);
    return post;
  }

  async keepUp({ id, event }: EventPost, now = Date.now()): Promise<void> {
    const numbers = datesLeft(event).map(({ number }) => number);
    for (const { memberId } of await this.answers.list(id, ALL_DATES))
      await this.answers.setUsual(id, numbers, memberId);
    if (!event.schedule.isEndless) return;
    const at = (Math.floor(now / EXTEND_EVERY_MS) + 1) * EXTEND_EVERY_MS;
    await this.extensionDue.enqueue({ postId: id, at }, { delay: at - now, jobId: `extend-${id}-${at}` });
  }
}
