import { script } from '../../../platform/redis/script.ts';
import type { MemberId, PostId } from '../../model/ids.ts';
import type { Answer, Answered } from '../../storage/records/answers.ts';
import { ANSWERS, answerAt, BAND, loadAnswers, scoresOf } from '../../storage/records/answers.ts';
import type { Store } from '../../storage/store.ts';

const answerScript = script<boolean>('fakebook/content/events/answer-event.lua');

export const CHOICES = ['going', 'maybe', 'no'] as const;
export type Choice = (typeof CHOICES)[number];

/** The stored answers, by the number of their date. Whoever calls it has checked the permission. */
export class Answers {
  constructor(private readonly store: Store) {}

  /** With no choice, takes the answer back. False if the event is gone. */
  set(postId: PostId, numbers: number[], memberId: MemberId, choice?: Choice): Promise<boolean> {
    return this.write(postId, numbers, memberId, choice ?? '');
  }

  /** Gives the member's answer for all dates to those of these that they have not answered. */
  setUsual(postId: PostId, numbers: number[], memberId: MemberId): Promise<boolean> {
    return this.write(postId, numbers, memberId, 'usual');
  }

  /** Gives any free places to those who wait. */
  fill(postId: PostId, number: number): Promise<boolean> {
    return this.write(postId, [number], '', '');
  }

  list(postId: PostId, number?: number): Promise<Answered[]> {
    return loadAnswers(this.store, postId, number);
  }

  async of(postId: PostId, number: number, memberId: MemberId): Promise<Answer | undefined> {
    const score = await this.store.redis.zscore(this.store.keys.answers(postId), `${number}:${memberId}`);
    return score ? answerAt(score) : undefined;
  }

  countWaiting(postId: PostId, number: number): Promise<number> {
    const low = scoresOf(number)[0] + ANSWERS.indexOf('waiting') * BAND;
    return this.store.redis.zcount(this.store.keys.answers(postId), low, low + BAND - 1);
  }

  async dropDate(postId: PostId, number: number): Promise<void> {
    await this.store.redis.zremrangebyscore(this.store.keys.answers(postId), ...scoresOf(number));
  }

  private write(
    postId: PostId,
    numbers: number[],
    memberId: MemberId | '',
    answer: string,
  ): Promise<boolean> {
    const { keys } = this.store;
    return this.store.run(answerScript, {
      keys: [keys.post(postId), keys.answers(postId), keys.attendance(postId)],
      args: [memberId, answer, Date.now(), BAND, ...numbers],
    });
  }
}
