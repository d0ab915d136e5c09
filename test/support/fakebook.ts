import { randomUUID } from 'node:crypto';
import { expect, inject, onTestFinished } from 'vitest';
import { Fakebook } from '../../src/fakebook/fakebook.ts';
import type { MemberId } from '../../src/fakebook/model/ids.ts';
import type { FakebookOptions } from '../../src/fakebook/options.ts';
import type { Page } from '../../src/fakebook/storage/paging.ts';
import { startWorkers, type Workers } from '../../src/jobs/workers.ts';

export const PASSWORD = 'a long secret';

export const freshPrefix = () => `test-${randomUUID().slice(0, 8)}:`;

/** An empty network that closes with the test. Its jobs wait for `settle`, so a test can look before they run. */
export async function openNetwork(options: Partial<FakebookOptions> = {}) {
  const prefix = options.prefix ?? freshPrefix();
  const isPlaced = options.redisUrl ?? options.redisSentinels ?? options.redisCluster;
  const fakebook = await Fakebook.open({
    ...(isPlaced ? {} : inject('topology')),
    passwordCost: 4,
    ...options,
    prefix,
  });
  let workers: Workers | undefined;
  let closed: Promise<void> | undefined;
  const close = () => (closed ??= Promise.resolve(workers?.close()).then(() => fakebook.close()));
  onTestFinished(close);

  /** Runs all the jobs that are owed. From the first call on, later jobs run as they come. */
  async function settle() {
    workers ??= startWorkers(fakebook);
    await expect.poll(() => fakebook.system.tasks.backlog(), { interval: 2 }).toBe(0);
    const jobs = await fakebook.system.tasks.queue.getJobs(['delayed', 'failed']);
    expect(
      jobs.flatMap((job) => job?.failedReason ?? []),
      'failed jobs',
    ).toEqual([]);
  }

  function member(fullName: string) {
    const [name, ...rest] = fullName.split(' ');
    const email = `${randomUUID()}@example.com`;
    return fakebook.accounts.signUp({ name, surname: rest.join(' '), email, password: PASSWORD });
  }

  async function members(...names: string[]) {
    const ids: MemberId[] = [];
    for (const name of names) ids.push(await member(name));
    return ids;
  }

  async function befriend(a: MemberId, b: MemberId) {
    await fakebook.friendships.request(a, b);
    await fakebook.friendships.accept(b, a);
  }

  /** New members, of whom the first is a friend of each of the others. */
  async function friends(...names: string[]) {
    const ids = await members(...names);
    for (const other of ids.slice(1)) await befriend(other, ids[0]);
    return ids;
  }

  const feed = (id: MemberId) => everyPage((cursor) => fakebook.feeds.news(id, cursor));
  const feedTexts = async (id: MemberId) => (await feed(id)).map((post) => post.text);

  const { redis, keys } = fakebook.system.store;
  /** This network's keys whose names hold the pattern, from every server. */
  async function keysLike(pattern: string) {
    const found = await Promise.all(
      fakebook.system.store.masters().map((master) => master.keys(`${prefix}*${pattern}`)),
    );
    return found.flat().sort();
  }

  return {
    keysLike,
    fakebook,
    redis,
    keys,
    prefix,
    close,
    settle,
    member,
    members,
    befriend,
    friends,
    feed,
    feedTexts,
  };
}

export type Network = Awaited<ReturnType<typeof openNetwork>>;

export async function everyPage<Item>(read: (cursor?: string) => Promise<Page<Item>>) {
  const items: Item[] = [];
  let cursor: string | undefined;
  do {
    const page = await read(cursor);
    items.push(...page.items);
    cursor = page.next;
  } while (cursor);
  return items;
}

export function atOnce<Result>(count: number, act: (index: number) => Promise<Result>) {
  return Promise.all(Array.from({ length: count }, (_, index) => act(index)));
}
