import { DAY, HOUR, MINUTE } from '../../platform/time/units.ts';

/** Formatters are costly to make, and the zone comes from a cookie: keep some, not all. */
const MOST_CLOCKS = 100;
const clocks = new Map<string, Clock>();

const relative = new Intl.RelativeTimeFormat('en', { style: 'short' });

/** Writes times in one reader's zone. */
export class Clock {
  private readonly formats;

  private constructor(timeZone: string | undefined) {
    const format = (options: Intl.DateTimeFormatOptions) =>
      new Intl.DateTimeFormat('en-GB', { ...options, timeZone });
    this.formats = {
      recent: format({ day: 'numeric', month: 'short', hour: 'numeric', minute: '2-digit' }),
      old: format({ day: 'numeric', month: 'short', year: 'numeric' }),
      full: format({ dateStyle: 'medium', timeStyle: 'short' }),
      time: format({ timeStyle: 'short' }),
      month: format({ month: 'long', year: 'numeric' }),
    };
  }

  /** The server's own zone stands in for one that is missing or unknown. */
  static in(zone: unknown): Clock {
    const name = typeof zone === 'string' ? zone : '';
    let clock = clocks.get(name);
    if (!clock) {
      try {
        clock = new Clock(name || undefined);
      } catch {
        clock = Clock.in('');
      }
      if (clocks.size >= MOST_CLOCKS) clocks.clear();
      clocks.set(name, clock);
    }
    return clock;
  }

  when(at: number, now = Date.now()): string {
    const age = now - at;
    if (age < MINUTE) return 'just now';
    if (age < HOUR) return relative.format(-Math.floor(age / MINUTE), 'minute');
    if (age < DAY) return relative.format(-Math.floor(age / HOUR), 'hour');
    return this.formats[age < 300 * DAY ? 'recent' : 'old'].format(at);
  }

  /** A time that is not now, in full. */
  moment(at: number): string {
    return this.formats.full.format(at);
  }

  date(at: number): string {
    return this.formats.old.format(at);
  }

  time(at: number): string {
    return this.formats.time.format(at);
  }

  month(at: number): string {
    return this.formats.month.format(at);
  }
}
