import { fromLua, type LuaList, script } from '../../../platform/redis/script.ts';
import { dateIn, loadTemporal } from '../../../platform/time/zones.ts';
import { Refusal } from '../../model/errors.ts';
import { type MemberId, type PostId, toIds } from '../../model/ids.ts';
import { canSee } from '../../model/visibility.ts';
import type { Core } from '../../storage/core.ts';
import { formatCursor } from '../../storage/paging.ts';
import { loadPosts } from '../../storage/records/posts.ts';
import type { Store } from '../../storage/store.ts';

const readSpansScript = script<LuaList<string>>('fakebook/content/collections/read-spans.lua');

/** How many of a year's posts are judged. More are read only if all of those were hidden, as by a block. */
const SAMPLES = [3, 100, Number.POSITIVE_INFINITY];

interface Year {
  year: number;
  from: number;
  until: number;
}

export function checkYear(typed: string | undefined): number | undefined {
  if (!typed) return undefined;
  if (!/^[12]\d{3}$/.test(typed) || Number(typed) < 1970) throw new Refusal({ code: 'bad-cursor' });
  return Number(typed);
}

/** The cursor of the page that starts with a year's last post. */
export async function cursorAtEndOf(year: number, zone: string): Promise<string> {
  // Id 0 is last among the entries of its time, so a post at the very start of the next year is passed over.
  return formatCursor({ at: await startOf(year + 1, zone), id: 0 });
}

/** The years in which these timelines list a post with photos that the viewer can see, latest first. */
export async function yearsWithPhotos(
  { store, people }: Core,
  viewerId: MemberId,
  timelines: string[],
  zone: string,
): Promise<number[]> {
  const firsts = await Promise.all(timelines.map((key) => store.redis.zrange(key, '0', '0', 'WITHSCORES')));
  const inUse = timelines.filter((_, index) => firsts[index]?.length);
  if (inUse.length === 0) return [];
  let unsettled = await yearsSince(Math.min(...firsts.flatMap(([, at]) => (at ? Number(at) : []))), zone);

  const found: number[] = [];
  for (const most of SAMPLES) {
    if (unsettled.length === 0) break;
    const samples = await sampleEach(store, inUse, unsettled, most);
    const posts = await loadPosts(store, samples.flat());
    const viewer = await people.aroundPosts(viewerId, posts);
    const times = posts.filter((post) => post.photos && canSee(viewer, post)).map((post) => post.publishedAt);
    const seen = unsettled.filter(({ from, until }) => times.some((at) => from <= at && at < until));
    found.push(...seen.map(({ year }) => year));
    unsettled = unsettled.filter((year, index) => !seen.includes(year) && samples[index]?.length === most);
  }
  return found.sort((a, b) => b - a);
}

/** For each span of time, up to `most` of the posts that the timelines list in it. */
export async function sampleEach(
  store: Store,
  timelines: string[],
  spans: Pick<Year, 'from' | 'until'>[],
  most: number,
): Promise<PostId[][]> {
  const args = [Number.isFinite(most) ? most : -1, ...spans.flatMap(({ from, until }) => [from, until])];
  const calls = timelines.map((key) => ({ keys: [key], args }));
  const replies = (await store.runEach(readSpansScript, calls)).map((reply) => fromLua(reply));
  return spans.map((_, index) =>
    toIds<PostId>(replies.flatMap((listed) => listed[index]?.match(/\d+/g) ?? []).slice(0, most)),
  );
}

export async function yearsSince(at: number, zone: string): Promise<Year[]> {
  const [first, last] = await Promise.all([dateIn(zone, at), dateIn(zone)]);
  const years = Array.from({ length: last.year - first.year + 1 }, (_, index) => first.year + index);
  return Promise.all(
    years.map(async (year) => ({
      year,
      from: await startOf(year, zone),
      until: await startOf(year + 1, zone),
    })),
  );
}

export async function startOf(year: number, zone: string): Promise<number> {
  const { PlainDate } = await loadTemporal();
  return new PlainDate(year, 1, 1).toZonedDateTime(zone).epochMilliseconds;
}
