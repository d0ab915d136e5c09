import type { EventDetails } from '../../model/event.ts';
import { type MemberId, type PostId, toIds } from '../../model/ids.ts';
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

/** What `read-post.lua` finds for an event's next date. The answers are scores. */
export interface AnswersRow {
  number: number;
  going: number;
  mine: string | false;
  mineForAll: string | false;
  hosts: string | false;
}

/** How one date stands to one member. */
export interface Attendance {
  answer?: Answer;
  answerForAll?: Answer;
  /** With the host, who counts until they answer. */
  goingCount: number;
  isFull: boolean;
}

export function attendanceIn(event: EventDetails, row: AnswersRow): Attendance {
  return {
    answer: row.mine ? answerAt(row.mine) : undefined,
    answerForAll: row.mineForAll ? answerAt(row.mineForAll) : undefined,
    goingCount: row.going + (row.hosts ? 0 : 1),
    isFull: row.going >= (event.capacity ?? Infinity),
  };
}

/** A host counts as going, without taking a place, until they give an answer of their own. */
export const withHost = (given: Answered[], hostId: MemberId, number: number): Answered[] =>
  given.some(({ memberId }) => memberId === hostId)
    ? given
    : [{ number, memberId: hostId, answer: 'going' }, ...given];

export async function loadInvited({ redis, keys }: Store, postId: PostId): Promise<MemberId[]> {
  return toIds(await redis.zrange(keys.invitedGuests(postId), '0', '-1'));
}

/** For one date or for every one, in the order in which they were given. */
export async function loadAnswers(
  { redis, keys }: Store,
  postId: PostId,
  number?: number,
): Promise<Answered[]> {
  const [low, high] = number === undefined ? ['-inf', '+inf'] : scoresOf(number);
  const flat = (await redis.zrangebyscore(keys.answers(postId), low, high, 'WITHSCORES')).flat();
  return flat.flatMap((entry, index) =>
    index % 2 ? [] : { ...parseEntry(entry), answer: answerAt(flat[index + 1] as string) },
  );
}
