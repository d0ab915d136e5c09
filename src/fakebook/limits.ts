import { cleanLine, cleanText, countCharacters } from '../text/clean.ts';
import { lengthRefusals } from '../wording/lengths.ts';
import { Refusal } from './errors.ts';

export const limits = {
  name: 100,
  email: 254,
  about: 1000,
  shortestPassword: 8,
  password: 200,
  post: 65_000,
  comment: 10_000,
  message: 10_000,
  search: 200,
  friends: 5000,
  photos: 20,
  photoBytes: 30 * 1024 * 1024,
  alt: 1000,
  chat: 50,
  pollOptions: 20,
  pinned: 5,
  invitationDays: 365,
  invitationUses: 10_000,
} as const;

function within(text: string, limit: number, field: string): string {
  const length = countCharacters(text);
  if (length > limit) throw new Refusal(lengthRefusals.tooLong(length, limit), field);
  return text;
}

export function optionalText(typed: string, limit: number, field = 'text'): string {
  return within(cleanText(typed), limit, field);
}

export function requiredText(typed: string, limit: number, field = 'text'): string {
  const text = optionalText(typed, limit, field);
  if (!text) throw new Refusal(lengthRefusals.blank, field);
  return text;
}

/** Text may be left out where there are photos. */
export function textBeside(photos: unknown[] | undefined, typed: string, limit: number): string {
  return photos?.length ? optionalText(typed, limit) : requiredText(typed, limit);
}

export function optionalLine(typed: string, limit: number, field: string): string {
  return within(cleanLine(typed), limit, field);
}
