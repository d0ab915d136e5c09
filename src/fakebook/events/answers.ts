import { script } from '../../redis/script.ts';
import type { Store } from '../../redis/store.ts';
import type { MemberId, PostId } from '../ids.ts';

const answerScript = script<boolean>('answer-event');

export const CHOICES = ['going', 'maybe', 'no'] as const;
export type Choice = (typeof CHOICES)[number];

/** In the order of their bands in `answer-event.lua`. */
export const ANSWERS = ['going', 'waiting', 'maybe', 'no'] as const;
export type Answer = (typeof ANSWERS)[number];

const BAND = 1e9;

export interface Answered {
  number: number;
  memberId: MemberId;
  answer: Answer;
}

const answerAt = (score: string): Answer =>
  ANSWERS[Math.floor(Number(score) / BAND) % ANSWERS.length] as Answer;

export function parseEntry(entry: string): Omit<Answered, 'answer'> {
  const [number, memberId] = entry.split(':');
  return { number: Number(number), memberId: Number(memberId) as MemberId };
}

/** The stored answers, by the number of their date. Whoever calls it has checked the permission. */
export class Answers {
  constructor(private readonly store: Store) {}

  /** With no choice, takes the answer back. False if the event is gone. */
  set(postId: PostId, number: number, memberId: MemberId | '', choice?: Choice): Promise<boolean> {
    const { keys } = this.store;
    return this.store.run(answerScript, {
      keys: [keys.post(postId), keys.answers(postId), keys.attendance(postId)],
      args: [number, memberId, choice ?? '', Date.now(), BAND],
    });
  }

  /** Gives any free places to those who wait. */
  fill(postId: PostId, number: number): Promise<boolean> {
    return this.set(postId, number, '');
  }

  /** For one date or for all, in the order in which they were given. */
  async list(postId: PostId, number?: number): Promise<Answered[]> {
    const { redis, keys } = this.store;
    const [low, high] = number ? this.scoresOf(number) : ['-inf', '+inf'];
    const flat = (await redis.zrangebyscore(keys.answers(postId), low, high, 'WITHSCORES')).flat();
    return flat.flatMap((entry, index) =>
      index % 2 ? [] : { ...parseEntry(entry), answer: answerAt(flat[index + 1] as string) },
    );
  }

  async of(postId: PostId, number: number, memberId: MemberId): Promise<Answer | undefined> {
    const score = await this.store.redis.zscore(this.store.keys.answers(postId), `${number}:${memberId}`);
    return score ? answerAt(score) : undefined;
  }

  countWaiting(postId: PostId, number: number): Promise<number> {
    const low = this.scoresOf(number)[0] + ANSWERS.indexOf('waiting') * BAND;
    return this.store.redis.zcount(this.store.keys.answers(postId), low, low + BAND - 1);
  }

  async dropDate(postId: PostId, number: number): Promise<void> {
    await this.store.redis.zremrangebyscore(this.store.keys.answers(postId), ...this.scoresOf(number));
  }

  private scoresOf(number: number): [low: number, high: number] {
    const width = ANSWERS.length * BAND;
    return [number * width, (number + 1) * width - 1];
  }
}
