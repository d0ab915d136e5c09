import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Fakebook } from '../../src/fakebook/fakebook.ts';
import { type MemberId, toIds } from '../../src/fakebook/model/ids.ts';
import { socketAddress } from '../../src/platform/redis/embedded/socket.ts';
import { writeGraph } from './graph.ts';
import { CLI, type Running, residentBytes, runToEnd, startServer } from './processes.ts';

const VISITORS = 500;

export interface Visitor {
  id: MemberId;
  cookie: string;
}

/** A seeded network, served by the real command from its embedded Redis. */
export interface Site extends Running {
  /** A second way in to the same data, for setting up and for looking. */
  fakebook: Fakebook;
  redisUrl: string;
  visitors: Visitor[];
  friendCounts: Map<MemberId, number>;
  logIn(id: MemberId): Promise<Visitor>;
  memory(): Promise<{ app: number; redisProcess: number; redisData: number }>;
}

export const serve = (dataDir: string): Promise<Running> =>
  startServer([CLI], { DATA_DIR: dataDir, RATE_LIMITS: 'off', NIGHTLY_BACKUPS: '0' });

export async function seed(dataDir: string, graph: string | undefined, copies: number): Promise<void> {
  if (existsSync(dataDir)) return;
  await writeGraph(`${dataDir}.txt`, graph, copies);
  await runToEnd([CLI, 'seed', '--graph', `${dataDir}.txt`], { DATA_DIR: dataDir });
}

/** The visitors are spread over the first of the graph's `copies`, so that they are alike at any size. */
export async function openSite(dataDir: string, copies = 1): Promise<Site> {
  const server = await serve(dataDir);
  const redisUrl = socketAddress(join(dataDir, 'redis')).path;
  const fakebook = await Fakebook.open({ redisUrl, dataDir });
  const { redis, keys } = fakebook.system.store;
  const count = Math.floor((await fakebook.accounts.count()) / copies);
  const ids = toIds<MemberId>(Array.from({ length: count }, (_, index) => String(index + 1)));
  const logIn = async (id: MemberId): Promise<Visitor> => ({
    id,
    cookie: `token=${await fakebook.accounts.sessions.start(id)}`,
  });
  const friendCounts = new Map(
    await Promise.all(ids.map(async (id) => [id, await redis.scard(keys.friends(id))] as const)),
  );
  // With fewer friends, a feed does not fill its page.
  const eligible = ids.filter((id) => (friendCounts.get(id) ?? 0) >= 2);
  const step = Math.max(1, eligible.length / VISITORS);
  const chosen = Array.from(
    { length: Math.min(VISITORS, eligible.length) },
    (_, n) => eligible[Math.floor(n * step)] as MemberId,
  );
  return {
    ...server,
    fakebook,
    redisUrl,
    logIn,
    visitors: await Promise.all(chosen.map(logIn)),
    friendCounts,
    memory: async () => ({
      app: residentBytes(server.pid),
      redisProcess: residentBytes(Number(readFileSync(join(dataDir, 'redis/redis.pid'), 'utf8'))),
      redisData: (await fakebook.system.store.memory()).used,
    }),
    async stop() {
      await fakebook.close();
      await server.stop();
    },
  };
}

export async function send(
  site: Site,
  { cookie }: Visitor,
  path: string,
  fields: Record<string, string> | FormData,
): Promise<void> {
  const body = fields instanceof FormData ? fields : new URLSearchParams(fields);
  const response = await fetch(site.url + path, {
    method: 'POST',
    headers: { cookie },
    body,
    redirect: 'manual',
  });
  await response.arrayBuffer();
  if (response.status !== 303) throw new Error(`${path} answered ${response.status}`);
}

export async function read(site: Site, { cookie }: Visitor, path: string): Promise<string> {
  const response = await fetch(site.url + path, {
    headers: { cookie, 'accept-encoding': 'identity' },
    redirect: 'manual',
  });
  if (response.status !== 200) throw new Error(`${path} answered ${response.status}`);
  return response.text();
}

export async function settled(fakebook: Fakebook): Promise<void> {
  const { tasks } = fakebook.system;
  while ((await tasks.backlog()) > 0) await new Promise((resolve) => setTimeout(resolve, 5));
}
