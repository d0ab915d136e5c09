import { writeFile } from 'node:fs/promises';
import { readEdgeList } from '../../src/commands/seed/edge-list.ts';
import { SeededRandom } from '../../src/commands/seed/random.ts';

type Edge = [number, number];

/** The sizes of ten circles, each around one well-known member, as in SNAP's ego-Facebook graph. */
const CIRCLES = [1045, 750, 730, 480, 340, 220, 180, 160, 70, 54];
const CLIQUE = 60;

function inventEdges(): Edge[] {
  const random = new SeededRandom('graph');
  const edges: Edge[] = [];
  let centre = 0;
  for (const size of CIRCLES) {
    for (let n = 1; n <= size; n++) {
      edges.push([centre, centre + n]);
      const sociability = random.pick([5, 20, 70, 100, 165]);
      for (let other = n - (n % CLIQUE) + 1; other < n; other++)
        if (random.below(100) < sociability) edges.push([centre + other, centre + n]);
    }
    if (centre > 0) edges.push([0, centre]);
    centre += size + 1;
  }
  return edges;
}

/** Writes an edge list: `copies` of the given graph side by side, or of an invented one of like shape. */
export async function writeGraph(path: string, source: string | undefined, copies = 1): Promise<void> {
  const graph = source ? await readEdgeList(source) : undefined;
  const edges = graph
    ? [...graph].flatMap(([a, friends]) => friends.flatMap((b): Edge[] => (a < b ? [[a, b]] : [])))
    : inventEdges();
  const step = edges.reduce((most, [a, b]) => Math.max(most, a, b), 0) + 1;
  const lines = Array.from({ length: copies }, (_, copy) =>
    edges.map(([a, b]) => `${a + copy * step} ${b + copy * step}\n`).join(''),
  );
  await writeFile(path, lines.join(''));
}
