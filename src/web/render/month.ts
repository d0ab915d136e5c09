import type { Occasion } from '../../fakebook/events/agenda.ts';
import { loadTemporal } from '../../time/zones.ts';
import { dayIn, type Written, write, written } from './when.ts';

interface Day {
  day: string;
  number: number;
  heading: string;
  isToday: boolean;
  occasions: Written[];
}

interface Month {
  name: string;
  previous: string;
  next: string;
  days: Day[];
  /** From Monday, with gaps for the days of other months. */
  weeks: (Day | undefined)[][];
}

/** A month, given as `2090-03`, with each occasion on the days that it covers in `zone`. */
export async function layOutMonth(yearAndMonth: string, occasions: Occasion[], zone: string): Promise<Month> {
  const month = (await loadTemporal()).PlainYearMonth.from(yearAndMonth);
  const today = dayIn(zone, Date.now());
  const all = occasions.map((one) => written(one, zone));
  const days = Array.from({ length: month.daysInMonth }, (_, index): Day => {
    const day = month.toPlainDate({ day: index + 1 }).toString();
    return {
      day,
      number: index + 1,
      heading: write('heading', Date.parse(day)),
      isToday: day === today,
      occasions: all.filter(({ firstDay, lastDay }) => firstDay <= day && day <= lastDay),
    };
  });
  const cells = [...Array<undefined>(month.toPlainDate({ day: 1 }).dayOfWeek - 1), ...days];
  return {
    name: write('month', Date.parse(yearAndMonth)),
    previous: month.subtract({ months: 1 }).toString(),
    next: month.add({ months: 1 }).toString(),
    days,
    weeks: Array.from({ length: Math.ceil(cells.length / 7) }, (_, week) =>
      Array.from({ length: 7 }, (_, weekday) => cells[week * 7 + weekday]),
    ),
  };
}
