import { dateIn } from '../../../platform/time/zones.ts';

const YEARS_BACK = 30;

/** Today's date in each earlier year, as spans of time. In a year with no 29 February, the 28th remembers it too. */
export async function thisDayInEarlierYears(
  zone: string,
  now = Date.now(),
): Promise<[from: number, until: number][]> {
  const today = (await dateIn(zone, now)).toPlainDate();
  return Array.from({ length: YEARS_BACK }, (_, index) => {
    const [first, next] = [today, today.add({ days: 1 })].map((date) => {
      const earlier = date.subtract({ years: index + 1 });
      // A 29 February that the year did not have begins, and ends, with 1 March.
      return (earlier.day === date.day ? earlier : earlier.add({ days: 1 })).toZonedDateTime(zone)
        .epochMilliseconds;
    });
    return [first ?? 0, next ?? 0];
  });
}
