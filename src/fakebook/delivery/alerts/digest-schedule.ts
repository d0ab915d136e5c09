import { dateIn } from '../../../platform/time/zones.ts';

export const DIGESTS = ['off', 'daily', 'weekly'] as const;
export type Digest = (typeof DIGESTS)[number];

const MORNING = { hour: 7 };
const MONDAY = 1;

/** When the first digest after this time is due. */
export async function nextDigestTime(digest: Digest, zone: string, after: number): Promise<number> {
  for (let date = (await dateIn(zone, after)).toPlainDate(); ; date = date.add({ days: 1 })) {
    const at = date.toZonedDateTime({ timeZone: zone, plainTime: MORNING }).epochMilliseconds;
    if (at > after && (digest !== 'weekly' || date.dayOfWeek === MONDAY)) return at;
  }
}
