import { inTurns, median, megabytes, ms, type Row, timed, times } from '../support/figures.ts';
import { read, type Site, type Visitor } from '../support/site.ts';

const VISITORS = 150;

const PATHS: Record<string, (visitor: Visitor) => string> = {
  feed: () => '/',
  profile: ({ id }) => `/users/${id}`,
  'search for a word': () => '/search?q=sourdough',
  'search for a name': () => '/search?q=maria',
  suggestions: () => '/friends/suggestions',
};

/** The same members ask the same of two networks, one of which has ten copies of the other's graph. */
export async function scale(small: Site, large: Site): Promise<Row[]> {
  const [one, ten] = [(await small.memory()).redisData, (await large.memory()).redisData];
  const rows: Row[] = [
    {
      work: 'Ten times the size: Redis memory',
      measured: `${megabytes(ten)} against ${megabytes(one)}, ${times(ten / one)}`,
      target: '11×',
      isMet: ten / one <= 11,
    },
  ];
  for (const [name, pathOf] of Object.entries(PATHS)) {
    const works = [small, large].map((site) => (round: number) => {
      const visitor = site.visitors[round % VISITORS] as Visitor;
      return timed(() => read(site, visitor, pathOf(visitor)));
    });
    const [before = 0, after = 0] = (await inTurns(VISITORS * 2, works)).map((all) =>
      median(all.slice(VISITORS)),
    );
    rows.push({
      work: `Ten times the size: ${name}`,
      measured: `${ms(after)} against ${ms(before)}, ${times(after / before)}`,
      target: '1.25×',
      isMet: after / before <= 1.25,
    });
  }
  return rows;
}
