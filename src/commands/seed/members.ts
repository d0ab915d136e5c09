import type { BulkLoader } from '../../fakebook/operations/bulk-loader.ts';
import { DAY } from '../../platform/time/units.ts';
import { type Author, HISTORY_MS } from './activity.ts';
import type { Graph } from './edge-list.ts';
import { inventName } from './names.ts';
import { SeededRandom } from './random.ts';

export const SEED_PASSWORD = 'fakebook-demo';

export const emailOf = (node: number): string => `user${node}@example.com`;

/** Makes an account for each node. Returns them with the friends that the graph gives them. */
export async function loadMembers(loader: BulkLoader, graph: Graph, now: number): Promise<Author[]> {
  // One hash for all: bcrypt is slow on purpose, and the password is public anyway.
  const passwordHash = await loader.passwords.hash(SEED_PASSWORD);
  const nodes = [...graph.keys()];
  const ids = await loader.accounts(
    nodes.map((node) => {
      const random = new SeededRandom(`member ${node}`);
      const joinedAt = now - HISTORY_MS - random.below(365 * DAY);
      return { ...inventName(random), email: emailOf(node), passwordHash, joinedAt };
    }),
  );
  const idOf = new Map(nodes.map((node, index) => [node, ids[index]]));
  const neighbours = [...graph.values()];
  return ids.map((id, index) => ({
    id,
    friends: neighbours[index]?.flatMap((node) => idOf.get(node) ?? []) ?? [],
  }));
}
