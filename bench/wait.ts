// What waiting for a replica adds to a post, on loopback: npx tsx bench/wait.ts
import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, loadavg, tmpdir } from 'node:os';
import { join } from 'node:path';
import { Fakebook } from '../src/fakebook/fakebook.ts';
import { packagePath } from '../src/platform/package.ts';
import type { Topology } from '../src/platform/redis/topology.ts';
import { freePort, startCluster, startSentinels, until } from '../test/support/servers.ts';

const ROUNDS = 4;
const ROUND_MS = 350;
const WARM_UP_MS = 1000;
const CLIENTS = [1, 16];

interface Servers {
  topology: Topology;
  settings: Record<string, string>;
  remove(): Promise<unknown>;
}

type Site = Awaited<ReturnType<typeof openSite>>;

const cleanUps: (() => unknown)[] = [];

/** A real web process with a network of its own and one member. */
async function openSite({ topology, settings }: Servers, wait: number) {
  const [prefix, port] = [`wait${wait}:`, await freePort()];
  const dataDir = mkdtempSync(join(tmpdir(), 'fakebook-bench-'));
  cleanUps.push(() => rmSync(dataDir, { recursive: true, force: true }));
  const fakebook = await Fakebook.open({ ...topology, prefix, dataDir, passwordCost: 4 });
  cleanUps.push(() => fakebook.close());
  const id = await fakebook.accounts.signUp({
    name: 'Ada',
    email: 'ada@example.com',
    password: randomUUID(),
  });
  const cookie = `token=${await fakebook.accounts.sessions.start(id)}`;

  const own = { PORT: `${port}`, REDIS_PREFIX: prefix, REDIS_WAIT: `${wait}` };
  const args = ['--import', import.meta.resolve('tsx'), packagePath('src/cli.ts'), 'serve'];
  const child = spawn(process.execPath, args, {
    cwd: dataDir,
    env: { ...settings, ...own, RATE_LIMITS: 'off', NIGHTLY_BACKUPS: '0', LOG_LEVEL: 'error' },
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  cleanUps.push(() => child.kill('SIGKILL') && once(child, 'exit'));
  const url = `http://127.0.0.1:${port}`;
  await until(async () => (await fetch(`${url}/readyz`)).ok, 'the site');
  return { url, cookie, wait, tasks: fakebook.system.tasks };
}

async function timePost({ url, cookie }: Site): Promise<number> {
  const startedAt = performance.now();
  const response = await fetch(`${url}/posts`, {
    method: 'POST',
    headers: { Cookie: cookie },
    body: new URLSearchParams({ text: 'Picnic on Sunday', submission: randomUUID() }),
    redirect: 'manual',
    signal: AbortSignal.timeout(10_000),
  });
  await response.arrayBuffer();
  if (response.status !== 303) throw new Error(`A post was answered ${response.status}`);
  return performance.now() - startedAt;
}

async function round(site: Site, clients: number, ms: number): Promise<number[]> {
  const times: number[] = [];
  const end = performance.now() + ms;
  await Promise.all(
    Array.from({ length: clients }, async () => {
      while (performance.now() < end) times.push(await timePost(site));
    }),
  );
  // Its jobs must not run in the other site's round.
  await until(async () => (await site.tasks.backlog()) === 0, 'the jobs');
  return times;
}

async function measure(name: string, servers: Servers): Promise<void> {
  cleanUps.push(() => servers.remove());
  const sites = [await openSite(servers, 0), await openSite(servers, 1)];
  await Promise.all(sites.map((site) => round(site, 4, WARM_UP_MS)));
  for (const clients of CLIENTS) {
    const runs = sites.map((site) => ({ site, times: [] as number[] }));
    for (let turn = 0; turn < ROUNDS; turn++) {
      for (const { site, times } of turn % 2 ? runs.toReversed() : runs)
        times.push(...(await round(site, clients, ROUND_MS)));
    }
    for (const { site, times } of runs) {
      times.sort((a, b) => a - b);
      const [median, p95] = [0.5, 0.95].map((share) => times[Math.floor(times.length * share)]?.toFixed(1));
      console.log(`| ${[name, clients, site.wait, times.length, median, p95].join(' | ')} |`);
    }
  }
}

console.log(`${cpus().length} × ${cpus()[0]?.model}, load ${loadavg()[0]?.toFixed(1)}\n`);
console.log('| Topology | Clients | REDIS_WAIT | Posts | Median, ms | p95, ms |\n|---|---|---|---|---|---|');
const topologies = { Sentinel: startSentinels, Cluster: () => startCluster({ withReplicas: true }) };
for (const [name, start] of Object.entries(topologies)) {
  try {
    await measure(name, await start());
  } finally {
    for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
  }
}
