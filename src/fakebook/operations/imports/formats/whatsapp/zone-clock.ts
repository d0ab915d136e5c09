import type { Temporal } from 'temporal-polyfill';
import { DAY, MINUTE } from '../../../../../platform/time/units.ts';

/** How late a message may arrive without being taken for one of the repeated hour. */
const LATE = 5 * MINUTE;

/** Turns the times on a phone's clock into instants. Give them in the file's order. */
export class ZoneClock {
  private previous = 0;
  private day = { number: Number.NaN, before: 0, after: 0 };

  constructor(
    private readonly temporal: typeof Temporal,
    private readonly zone: string,
  ) {}

  instantOf(local: number): number {
    const number = Math.floor(local / DAY);
    if (number !== this.day.number)
      this.day = {
        number,
        before: this.offsetAt((number - 1) * DAY),
        after: this.offsetAt((number + 2) * DAY),
      };
    this.previous = this.day.before === this.day.after ? local - this.day.before : this.nearChange(local);
    return this.previous;
  }

  /** A time that came twice is the second once the chat has passed the first. One that never came is read by the old clock. */
  private nearChange(local: number): number {
    const { before, after } = this.day;
    const [first = local - before, second] = [before, after]
      .filter((offset) => this.offsetAt(local - offset) === offset)
      .map((offset) => local - offset);
    return second !== undefined && first < this.previous - LATE ? second : first;
  }

  private offsetAt(instant: number): number {
    return (
      this.temporal.Instant.fromEpochMilliseconds(instant).toZonedDateTimeISO(this.zone).offsetNanoseconds /
      1e6
    );
  }
}
