import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { inTurns, median, megabytes, percent, type Row, times, whole } from '../support/figures.ts';
import { drive, ENCODINGS, feedsOf } from '../support/load.ts';
import type { Running } from '../support/processes.ts';
import { openSite, type Site, serve } from '../support/site.ts';
import { startCeiling } from './pages.ts';

export async function footprint(site: Site, folder: string): Promise<Row[]> {
  const seeded = (await site.memory()).redisData;
  const emptyDir = join(folder, 'empty');
  const empty = await openSite(emptyDir);
  await sleep(3000);
  const { app, redisProcess } = await empty.memory();
  await empty.stop();

  const startOf = (start: () => Promise<Running>) => async () => {
    const { startMs, stop } = await start();
    await stop();
    return startMs;
  };
  const [ours = 0, bare = 0] = (
    await inTurns(5, [startOf(() => serve(emptyDir)), startOf(startCeiling)])
  ).map(median);
  return [
    {
      work: 'Memory: a new network, idle, with its Redis',
      measured: megabytes(app + redisProcess),
      target: '150 MB',
      isMet: app + redisProcess < 150e6,
    },
    {
      work: 'Memory: the seeded graph in Redis',
      measured: megabytes(seeded),
      target: '100 MB',
      isMet: seeded < 100e6,
    },
    {
      work: 'Start to first page, a new network',
      measured: `${whole(ours)} ms against ${whole(bare)} ms, ${times(ours / bare)}`,
      target: '5×',
      isMet: ours / bare <= 5,
    },
    { work: 'The same, while Redis loads the seeded graph', measured: `${whole(site.startMs)} ms` },
  ];
}

/** Ten minutes of feed pages. The first two are for the heap and the caches to fill. */
export async function soak(site: Site): Promise<Row[]> {
  const samples: number[] = [];
  for (let sample = 0; sample < 20; sample++) {
    await drive(site.url, feedsOf(site.visitors), 30, ENCODINGS.none);
    const { app, redisProcess } = await site.memory();
    samples.push(app + redisProcess);
  }
  const [early, late] = [median(samples.slice(4, 9)), median(samples.slice(-5))];
  return [
    {
      work: 'Memory over ten minutes of load',
      measured: `${megabytes(early)}, then ${megabytes(late)}: ${percent(late / early)}`,
      target: 'flat (within 5%)',
      isMet: late / early <= 1.05,
    },
  ];
}
