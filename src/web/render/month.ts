import type { Occurrence } from '../../fakebook/content/events/agenda.ts';
import { loadTemporal } from '../../platform/time/zones.ts';
import { dayIn, type FormattedOccurrence, formatDate, formatOccurrence } from './event-times.ts';

interface Day {
  day: string;
  number: number;
  heading: string;
  isToday: boolean;
  occurrences: FormattedOccurrence[];
}

export interface Month {
  name: string;
  previous: string;
  next: string;
  days: Day[];
  /** From Monday, with gaps for the days of other months. */
  weeks: (Day | undefined)[][];
}

/** A month, given as `2090-03`, with each occurrence on the days that it covers in `zone`. */
export async function layOutMonth(
  yearAndMonth: string,
  occurrences: Occurrence[],
  zone: string,
): Promise<Month> {
  const month = (await loadTemporal()).PlainYearMonth.from(yearAndMonth);
  const today = dayIn(zone, Date.now());
  const all = occurrences.map((one) => formatOccurrence(one, zone));
  const days = Array.from({ length: month.daysInMonth }, (_, index): Day => {
    const day = month.toPlainDate({ day: index + 1 }).toString();
    return {
      day,
      number: index + 1,
      heading: formatDate('heading', Date.parse(day)),
      isToday: day === today,
      occurrences: all.filter(({ firstDay, lastDay }) => firstDay <= day && day <= lastDay),
    };
  });
  const cells = [...Array<undefined>(month.toPlainDate({ day: 1 }).dayOfWeek - 1), ...days];
  return {
    name: formatDate('month', Date.parse(yearAndMonth)),
    previous: month.subtract({ months: 1 }).toString(),
    next: month.add({ months: 1 }).toString(),
    days,
    weeks: Array.from({ length: Math.ceil(cells.length / 7) }, (_, week) =>
      Array.from({ length: 7 }, (_, weekday) => cells[week * 7 + weekday]),
    ),
  };
}
