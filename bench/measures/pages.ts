import { packagePath } from '../../src/platform/package.ts';
import { inTurns, median, ms, percent, type Row, times, whole } from '../support/figures.ts';
import { type Ask, drive, ENCODINGS, feedsOf, type Load } from '../support/load.ts';
import { type Running, startServer } from '../support/processes.ts';
import { read, type Site, settled } from '../support/site.ts';

const ROUNDS = 3;
const SECONDS = 4;

export const startCeiling = (): Promise<Running> => startServer([packagePath('bench/ceiling.js')], {});

/** One request in ten writes: of those, six in ten like or unlike, three comment and one posts. */
async function mixedAsks({ visitors, fakebook }: Site): Promise<Ask[]> {
  const newest = await Promise.all(
    visitors.map(async ({ id }) => (await fakebook.feeds.news(id)).items.map((post) => post.id)),
  );
  return Array.from({ length: 20 }, (_, pass) =>
    visitors.map(({ cookie }, index): Ask => {
      const turn = index + pass;
      if (turn % 10 !== 0) return { path: '/', cookie };
      const kind = Math.floor(index / 10) % 10;
      const post = `/posts/${newest[index]?.[index % 20]}`;
      if (kind < 6) return { path: `${post}/${pass < 10 ? 'like' : 'unlike'}`, cookie, form: {} };
      return {
        path: kind < 9 ? `${post}/comments` : '/posts',
        cookie,
        form: { text: 'What a fine day it has been.' },
      };
    }),
  ).flat();
}

export async function pages(site: Site): Promise<Row[]> {
  for (const visitor of site.visitors) await read(site, visitor, '/');
  const ceiling = await startCeiling();
  const [feeds, mixed] = [feedsOf(site.visitors), await mixedAsks(site)];
  const works = [
    (seconds: number) => drive(ceiling.url, feeds, seconds),
    (seconds: number) => drive(site.url, feeds, seconds),
    (seconds: number) => drive(site.url, feeds, seconds, ENCODINGS.http),
    (seconds: number) => drive(site.url, feeds, seconds, ENCODINGS.none),
    (seconds: number) => drive(site.url, mixed, seconds).finally(() => settled(site.fakebook)),
  ];
  // The first round only warms up.
  const results = await inTurns(
    ROUNDS + 1,
    works.map((work) => (round: number) => work(round === 0 ? 2 : SECONDS)),
  );
  await ceiling.stop();

  const middle = (index: number, figure: keyof Load): number =>
    median(results[index]?.slice(1).map((load) => load[figure]) ?? []);
  const [most = 0, feed = 0, overHttp = 0, plain = 0, writing = 0] = works.map((_, index) =>
    middle(index, 'rate'),
  );
  const [p50, p99] = [middle(4, 'p50'), middle(4, 'p99')];
  const feedRow = (work: string, rate: number, target?: number): Row => ({
    work,
    rate,
    measured: `${whole(rate)} a second, ${percent(rate / most)} of the ceiling`,
    ...(target && { target: percent(target), isMet: rate / most >= target }),
  });
  return [
    { work: 'Ceiling: bare Express, a ready page of 80 kB', measured: `${whole(most)} a second`, rate: most },
    feedRow('Feed page, as a browser asks over https', feed, 0.2),
    feedRow('Feed page, as a browser asks over plain HTTP', overHttp, 0.15),
    feedRow('Feed page, uncompressed', plain),
    {
      work: 'Feed page while 10% of requests write',
      measured: `${whole(writing)} a second, ${percent(writing / feed)} of reading alone`,
      target: '70%',
      isMet: writing / feed >= 0.7,
      rate: writing,
    },
    {
      work: 'The same: p99 against p50',
      measured: `${ms(p99)} against ${ms(p50)}, ${times(p99 / p50)}`,
      target: '4×',
      isMet: p99 / p50 <= 4,
    },
  ];
}
