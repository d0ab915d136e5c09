import { dayNumber } from '../../../platform/time/day-numbers.ts';
import { MINUTE } from '../../../platform/time/units.ts';
import { ALL_DATES, datesAhead } from '../../model/event.ts';
import type { Facts } from '../../model/facts.ts';
import { isRole } from '../../model/group.ts';
import type { MemberId, PostId } from '../../model/ids.ts';
import type { EventPost } from '../../model/post.ts';
import { isEvent } from '../../model/post.ts';
import { canSee } from '../../model/visibility.ts';
import type { Core } from '../../storage/core.ts';
import { parseEntry } from '../../storage/records/answers.ts';
import { standingIn } from '../../storage/records/groups.ts';
import { loadEvent, loadPosts, touchedBy } from '../../storage/records/posts.ts';
import type { Task } from '../../storage/tasks.ts';
import type { Answers, Choice } from './answers.ts';

const REVIEW_EVERY_MS = 15 * MINUTE;

/** Keeps waiting lists moving, and tells those who get a place. */
export class WaitingLists {
  private readonly answered: Task<{ postId: PostId; number: number }>;
  private readonly reviewDue: Task<{ postId: PostId; at: number }>;

  constructor(
    private readonly core: Core,
    private readonly answers: Answers,
  ) {
    this.answered = core.tasks.define('event-answered', async ({ postId, number }) => {
      const post = await loadEvent(core.store, postId);
      if (!post) return;
      if (number === ALL_DATES) return this.review(post);
      const waiting = await answers.countWaiting(postId, number);
      // Checking every seat is worth it when a list forms, not for each member who joins a long one.
      if (waiting === 1) await this.freeLostSeats(post, number);
      if (waiting > 0) await this.planReview(postId);
      await this.tellSeated(post);
    });
    this.reviewDue = core.tasks.define('event-review', async ({ postId, at }) => {
      const post = await loadEvent(core.store, postId);
      if (post) await this.review(post, Math.max(at, Date.now()));
    });
  }

  set(postId: PostId, number: number, memberId: MemberId, choice?: Choice): Promise<boolean> {
    return this.answered.after({ postId, number }, () =>
      this.answers.set(postId, [number], memberId, choice),
    );
  }

  /** For these dates, and any that are added later. */
  setAll(postId: PostId, numbers: number[], memberId: MemberId, choice: Choice): Promise<boolean> {
    return this.answered.after({ postId, number: ALL_DATES }, () =>
      this.answers.set(postId, [ALL_DATES, ...numbers], memberId, choice),
    );
  }

  /** A block, an unfriending or a suspension frees no seat by itself, so this recurs for as long as anyone waits. */
  async review(post: EventPost, now = Date.now()): Promise<void> {
    const dates = datesAhead(post.event);
    const waiting = await Promise.all(dates.map(({ number }) => this.answers.countWaiting(post.id, number)));
    const full = dates.filter((_, index) => waiting[index]);
    for (const { number } of full) {
      await this.freeLostSeats(post, number);
      await this.answers.fill(post.id, number);
    }
    if (full.length > 0) await this.planReview(post.id, now);
    await this.tellSeated(post);
  }

  /** Takes back the answers that someone who has left a group gave to its coming events. */
  async withdrawLeaver({ groupId, memberId, was }: Facts['membership-changed']): Promise<void> {
    const { store } = this.core;
    if (!isRole(was) || isRole(await standingIn(store, groupId, memberId))) return;
    for (const post of await loadPosts(store, await touchedBy(store, memberId))) {
      if (post.groupId !== groupId || !isEvent(post)) continue;
      for (const { number, memberId: guestId } of await this.answers.list(post.id)) {
        const isAhead = post.event.dates.some((date) => date.number === number && date.end > Date.now());
        if (guestId === memberId && (isAhead || number === ALL_DATES))
          await this.set(post.id, number, memberId);
      }
    }
  }

  private planReview(postId: PostId, now = Date.now()): Promise<void> {
    const at = (Math.floor(now / REVIEW_EVERY_MS) + 1) * REVIEW_EVERY_MS;
    return this.reviewDue.enqueue({ postId, at }, { delay: at - now, jobId: `review-${postId}-${at}` });
  }

  private async freeLostSeats(post: EventPost, number: number): Promise<void> {
    for (const { memberId, answer } of await this.answers.list(post.id, number)) {
      if (answer !== 'going' && answer !== 'waiting') continue;
      const viewer = await this.core.people.aroundPosts(memberId, [post], [memberId]);
      if (!viewer.canSeeMember(memberId) || !canSee(viewer, post))
        await this.answers.set(post.id, [ALL_DATES, number], memberId);
    }
  }

  private async tellSeated(post: EventPost): Promise<void> {
    const { redis, keys } = this.core.store;
    for (const [entry, at] of Object.entries(await redis.hgetall(keys.attendance(post.id)))) {
      const { number, memberId } = parseEntry(entry);
      const date = datesAhead(post.event).find((ahead) => ahead.number === number);
      if (date)
        await this.core.facts.now('seat-given', {
          postId: post.id,
          memberIds: [memberId],
          day: dayNumber(date.day),
          at: Number(at),
        });
      await redis.hdel(keys.attendance(post.id), entry);
    }
  }
}
