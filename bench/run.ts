import { cp, mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { Command } from 'commander';
import { bursts } from './measures/bursts.ts';
import { capacity } from './measures/capacity.ts';
import { footprint, soak } from './measures/footprint.ts';
import { media } from './measures/media.ts';
import { pages } from './measures/pages.ts';
import { scale } from './measures/scale.ts';
import { streams } from './measures/streams.ts';
import { groups, jobs, posting } from './measures/writes.ts';
import { asChart, asTableRow, type Row } from './support/figures.ts';
import { openSite, type Site, seed } from './support/site.ts';

const USUAL = 'footprint,pages,posting,jobs,bursts,streams,groups,capacity';

const options = new Command('npm run bench --')
  .option('--graph <FILE>', 'an edge list; without one, a graph of like shape is invented')
  .option('--only <NAMES>', 'what to measure; also: scale, soak, media', USUAL)
  .option('--seeds <FOLDER>', 'keep the seeded data here, for the next run')
  .option('--chart <FILE>', 'draw the rates of pages, as SVG')
  .parse()
  .opts<{ graph?: string; only: string; seeds?: string; chart?: string }>();

const folder = await mkdtemp(join(tmpdir(), 'fakebook-bench-'));
const seeds = resolve(options.seeds ?? folder);

/** Each measure gets the network as it was seeded, on a server that has just started. */
async function withSite(copies: number, measure: (site: Site) => Promise<Row[]>): Promise<Row[]> {
  const [seeded, dataDir] = [join(seeds, `seed-${copies}`), join(folder, `data-${copies}`)];
  await seed(seeded, options.graph, copies);
  await cp(seeded, dataDir, { recursive: true });
  const site = await openSite(dataDir, copies);
  try {
    return await measure(site);
  } finally {
    await site.stop();
    await rm(dataDir, { recursive: true });
  }
}

const measures: Record<string, (site: Site, folder: string) => Promise<Row[]>> = {
  ...{ footprint, pages, posting, jobs, bursts, streams, groups, capacity, soak, media },
  scale: (small) => withSite(10, (large) => scale(small, large)),
};

try {
  await mkdir(seeds, { recursive: true });
  console.log(
    `${cpus().length} × ${cpus()[0]?.model}, Node ${process.versions.node}\n\n| Work | Measured | Target | |\n|---|---|---|---|`,
  );
  for (const name of options.only.split(',')) {
    const measure = measures[name];
    if (!measure)
      throw new Error(`Nothing is called ${name}. Choose from: ${Object.keys(measures).join(', ')}`);
    const rows = await withSite(1, (site) => measure(site, folder));
    for (const row of rows) console.log(asTableRow(row));
    if (name === 'pages' && options.chart) await writeFile(options.chart, asChart(rows));
  }
} finally {
  await rm(folder, { recursive: true, force: true });
}
