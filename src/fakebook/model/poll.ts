import { Refusal } from './errors.ts';
import { limits } from './limits.ts';
import { optionalLine } from './typed-text.ts';

/** Part of a post, whose text is the question. This never changes, and a new question clears the votes. */
export interface Poll {
  options: string[];
  isMultiple?: boolean;
  closesAt?: number;
}

export interface PollView extends Poll {
  isClosed: boolean;
  voterCount: number;
  results: { option: string; count: number; isMine: boolean }[];
}

/** What `read-post.lua` returns of the votes. */
export type VotesRow = [mine: string | false, counts: string | false, fields: number];

/** An option as `vote.lua` knows it. */
export const letterOf = (index: number): string => String.fromCharCode('a'.charCodeAt(0) + index);

export const isClosed = ({ closesAt }: Poll): boolean => closesAt !== undefined && closesAt <= Date.now();

export function checkPoll(typed: Poll, opensAt: number): Poll {
  const options = [
    ...new Set(typed.options.map((option) => optionalLine(option, limits.name, 'options')).filter(Boolean)),
  ];
  if (options.length < 2 || options.length > limits.pollOptions)
    throw new Refusal({ code: 'poll-options', limit: limits.pollOptions }, 'options');
  if (typed.closesAt !== undefined && typed.closesAt <= opensAt)
    throw new Refusal({ code: 'poll-closes-early' }, 'closesAt');
  return { options, isMultiple: typed.isMultiple || undefined, closesAt: typed.closesAt };
}

export function pollViewOf(poll: Poll, [mine, tally, fields]: VotesRow = [false, false, 0]): PollView {
  const counts = JSON.parse(tally || '{}') as Record<string, number>;
  const results = poll.options.map((option, index) => ({
    option,
    count: counts[letterOf(index)] ?? 0,
    isMine: (mine || '').includes(letterOf(index)),
  }));
  return { ...poll, isClosed: isClosed(poll), voterCount: Math.max(0, fields - 1), results };
}
