import { NotFound } from './errors.ts';

export const REPEATS = ['never', 'weekly', 'fortnightly', 'monthly', 'monthlyWeekday'] as const;
export type Repeat = (typeof REPEATS)[number];

/** When it is, on the clocks of its own zone. Dates are as 2030-01-31, times as 19:30. */
export interface Schedule {
  zone: string;
  date: string;
  /** With none, it lasts all day. */
  time?: string;
  endDate: string;
  endTime?: string;
  repeat: Repeat;
  until?: string;
  /** In place of `until`. */
  isEndless?: boolean;
}

/** In place of a date's number, for an answer to the whole series. */
export const ALL_DATES = 0;

export interface EventDate {
  /** Answers hang on this, so that they follow a date that is moved. */
  number: number;
  /** In the event's zone. */
  day: string;
  start: number;
  end: number;
  isCancelled?: boolean;
}

export interface EventDetails {
  title: string;
  place: string;
  capacity?: number;
  schedule: Schedule;
  /** Worked out when it is written, so that reading needs no zone arithmetic. Earliest first. With no end, up to a year ahead. */
  dates: EventDate[];
  /** No number is used twice. */
  lastNumber: number;
  isCancelled?: boolean;
  revision?: number;
  revisedAt?: number;
}

export const isDateCancelled = (event: EventDetails, date: EventDate): boolean =>
  Boolean(event.isCancelled || date.isCancelled);

/** The dates that are not over. A cancelled one may yet be restored. */
export const datesLeft = ({ dates }: EventDetails): EventDate[] =>
  dates.filter(({ end }) => end > Date.now());

/** The dates that are neither over nor cancelled. */
export const datesAhead = (event: EventDetails, now = Date.now()): EventDate[] =>
  event.dates.filter((date) => date.end > now && !isDateCancelled(event, date));

/** The date on this day. With no day: the next that takes place, or else the next, or else the last. */
export function dateOf(event: EventDetails, day?: string): EventDate {
  const { dates } = event;
  const date = day
    ? dates.find((one) => one.day === day)
    : (datesAhead(event)[0] ?? datesLeft(event)[0] ?? dates.at(-1));
  if (!date) throw new NotFound();
  return date;
}
