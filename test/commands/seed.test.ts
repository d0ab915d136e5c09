import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inject, test } from 'vitest';
import { commandLine } from '../support/command.ts';
import { type Network, openNetwork } from '../support/fakebook.ts';

function seed({ prefix }: Network, edges: string, ...options: string[]) {
  const { folder, run } = commandLine({ REDIS_URL: inject('redisUrl'), REDIS_PREFIX: prefix });
  writeFileSync(join(folder, 'graph.txt'), edges);
  return run(['seed', '--graph', 'graph.txt', ...options]);
}

const logIn = ({ fakebook }: Network, node: number) =>
  fakebook.accounts.authenticate(`user${node}@example.com`, 'fakebook-demo');

test("each node can log in, and reads its own and its neighbours' posts", async () => {
  const network = await openNetwork();
  const { stdout, exitCode } = await seed(network, '0 5\n5 70\n5 0\n');
  expect(stdout).toContain('Seeded 3 members, 2 friendships and 30 posts.');
  expect(exitCode).toBe(0);

  const [edge, middle] = [await logIn(network, 70), await logIn(network, 5)];
  expect(await network.feed(edge)).toHaveLength(20);
  const posts = await network.feed(middle);
  expect(posts).toHaveLength(30);
  expect(new Set(posts.map(({ text }) => text)).size).toBeGreaterThan(25);
  expect(posts[0].publishedAt).toBeLessThan(Date.now());
  expect(posts[0].publishedAt - posts[29].publishedAt).toBeGreaterThan(100 * 24 * 60 * 60 * 1000);
  expect(posts.some(({ likeCount }) => likeCount > 0)).toBe(true);
  expect(posts.some(({ comments }) => comments.items.length > 0)).toBe(true);
  expect(await network.fakebook.check()).toEqual([]);
});

test('one graph gives one network, whatever the order of its lines', async () => {
  async function seededFeed(edges: string) {
    const network = await openNetwork();
    await seed(network, edges, '--posts', '3');
    const posts = await network.feed(await logIn(network, 2));
    return posts.map(({ author, text, likeCount }) => [author.fullName, text, likeCount]);
  }
  const feed = await seededFeed('1 2\n2 3\n');
  expect(feed).toHaveLength(9);
  expect(await seededFeed('3 2\n2 1\n')).toEqual(feed);
});

test('a network that has members is refused and left alone', async () => {
  const network = await openNetwork();
  await network.member('Ada');
  const { stderr, exitCode } = await seed(network, '1 2\n');
  expect(stderr).toMatch(/^error: This network already has 1 member\..*\n$/);
  expect(exitCode).toBe(1);
  expect(await network.fakebook.accounts.count()).toBe(1);
});

test.each([
  ['a bad line', '1 2\n3\n', 'graph.txt, line 2'],
  [
    'too many friends',
    Array.from({ length: 5001 }, (_, node) => `0 ${node + 1}\n`).join(''),
    '5,000 friends',
  ],
])('a graph with %s is refused before anything is written', async (_fault, edges, reason) => {
  const network = await openNetwork();
  const { stderr, exitCode } = await seed(network, edges);
  expect(stderr).toContain(reason);
  expect(exitCode).toBe(1);
  expect(await network.fakebook.accounts.count()).toBe(0);
});
