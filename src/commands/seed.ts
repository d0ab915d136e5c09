import type { Config } from '../config/config.ts';
import type { Fakebook } from '../fakebook/fakebook.ts';
import type { MemberId } from '../fakebook/model/ids.ts';
import { limits } from '../fakebook/model/limits.ts';
import { SetupError } from '../platform/setup-error.ts';
import { withNetwork } from './open-network.ts';
import { announce, announceLong, counted } from './progress.ts';
import { inventStories, loadStories } from './seed/activity.ts';
import { type Graph, readEdgeList } from './seed/edge-list.ts';
import { emailOf, loadMembers, SEED_PASSWORD } from './seed/members.ts';

export interface SeedOptions {
  /** The path of an edge list. */
  graph: string;
  /** How many posts each member gets. */
  posts: number;
}

/** Fills an empty network from a friendship graph. One graph always gives one network, dated back from today. */
export async function seed(config: Config, { graph: path, posts }: SeedOptions): Promise<void> {
  const graph = await readEdgeList(path);
  checkFriendLimit(graph, path);
  const summary = await withNetwork(config, (fakebook) => fill(fakebook, graph, posts), 'bulk');
  const [firstNode = 0] = graph.keys();
  console.log(`Seeded ${summary}.`);
  console.log(`Log in as ${emailOf(firstNode)} with the password ${SEED_PASSWORD}`);
}

function checkFriendLimit(graph: Graph, path: string): void {
  for (const [node, { length }] of graph) {
    if (length <= limits.friends) continue;
    const most = counted(limits.friends, 'friend');
    throw new SetupError(`${path}: node ${node} has ${counted(length, 'edge')}, and the limit is ${most}.`);
  }
}

async function fill(fakebook: Fakebook, graph: Graph, postsEach: number): Promise<string> {
  const existing = await fakebook.accounts.count();
  if (existing > 0) {
    throw new SetupError(
      `This network already has ${counted(existing, 'member')}. Seed an empty one: set another DATA_DIR or REDIS_PREFIX.`,
    );
  }
  const { loader } = fakebook.system;
  const now = Date.now();

  announce('Adding members');
  const members = await loadMembers(loader, graph, now);

  announce('Adding friendships');
  const pairs = members.flatMap(({ id, friends }) =>
    friends.filter((friend) => friend > id).map((friend): [MemberId, MemberId] => [id, friend]),
  );
  const friendships = await loader.friendships(pairs);

  const report = announceLong('Adding posts, likes and comments', members.length * postsEach);
  let posts = 0;
  for (const stories of inventStories(members, postsEach, now)) {
    await loadStories(loader, stories);
    posts += stories.length;
    report(posts);
  }

  await fakebook.rebuild((name) => announce(`Building ${name}`), { onlyLoaded: true });
  return `${counted(members.length, 'member')}, ${counted(friendships, 'friendship')} and ${counted(posts, 'post')}`;
}
