import type { MemberId, PostId } from '../../model/ids.ts';
import type { Store } from '../store.ts';

/** In the order of their bands in `answer-event.lua`. */
export const ANSWERS = ['going', 'waiting', 'maybe', 'no'] as const;
export type Answer = (typeof ANSWERS)[number];

export const BAND = 1e9;

export interface Answered {
  number: number;
  memberId: MemberId;
  answer: Answer;
}

export const answerAt = (score: string): Answer =>
  ANSWERS[Math.floor(Number(score) / BAND) % ANSWERS.length] as Answer;

export function parseEntry(entry: string): Omit<Answered, 'answer'> {
  const [number, memberId] = entry.split(':');
  return { number: Number(number), memberId: Number(memberId) as MemberId };
}

export function scoresOf(number: number): [low: number, high: number] {
  const width = ANSWERS.length * BAND;
  return [number * width, (number + 1) * width - 1];
}

/** For one date or for all, in the order in which they were given. */
export async function loadAnswers(
  { redis, keys }: Store,
  postId: PostId,
  number?: number,
): Promise<Answered[]> {
  const [low, high] = number ? scoresOf(number) : ['-inf', '+inf'];
  const flat = (await redis.zrangebyscore(keys.answers(postId), low, high, 'WITHSCORES')).flat();
  return flat.flatMap((entry, index) =>
    index % 2 ? [] : { ...parseEntry(entry), answer: answerAt(flat[index + 1] as string) },
  );
}
