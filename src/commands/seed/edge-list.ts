import { readFile } from 'node:fs/promises';
import { SetupError } from '../../platform/setup-error.ts';
import { decodeFile } from '../../platform/text/decode-file.ts';

/** Each node's neighbours. Nodes are in ascending order; every edge is on both sides, and none is a loop. */
export type Graph = Map<number, number[]>;

/** A spreadsheet's #N/A or #REF! is a broken id, and no comment. */
const COMMENT = /(#(?!N\/A|[A-Z/0]+[!?])|%|\/\/).*/;
const SEPARATORS = /[\s,;|"']+/;
/** A spreadsheet may save 7 as 7.0. Not 7.000, which can be seven thousand. */
const ID = /^\d{1,15}(\.00?)?$/;

const isId = (field: string): boolean => ID.test(field);

/** Column names or a title: mostly words. "ada 2" is more likely an edge with a mistake in it. */
function isHeading(fields: string[]): boolean {
  return fields.filter((field) => /^[-+]?\d/.test(field)).length < fields.length / 2;
}

function* edgesIn(text: string, source: string): Iterable<[number, number]> {
  let isPastHeadings = false;
  for (const [index, line] of text.split(/\r\n|\r|\n/).entries()) {
    const fields = line.replace(COMMENT, '').split(SEPARATORS).filter(Boolean);
    if (fields.length === 2 && fields.every(isId)) {
      isPastHeadings = true;
      yield [Number(fields[0]), Number(fields[1])];
    } else if (fields.length > 0 && (isPastHeadings || !isHeading(fields))) {
      const found = JSON.stringify(line.slice(0, 60));
      throw new SetupError(`${source}, line ${index + 1}: expected two whole numbers, found ${found}.`);
    }
  }
}

/** The graph in an edge list: two ids a line, as an editor, a spreadsheet or a research tool saved them. */
export function parseEdgeList(bytes: Uint8Array, source: string): Graph {
  const neighbours = new Map<number, Set<number>>();
  function link(node: number, other: number): void {
    const known = neighbours.get(node) ?? new Set();
    neighbours.set(node, node === other ? known : known.add(other));
  }
  for (const [a, b] of edgesIn(decodeFile(bytes), source)) {
    link(a, b);
    link(b, a);
  }
  if (neighbours.size === 0) {
    throw new SetupError(`${source} holds no edges: each line needs two whole numbers, such as "1 2".`);
  }
  // Sorted, so that one graph gives one network however its lines are ordered.
  const sorted = [...neighbours].sort(([a], [b]) => a - b);
  return new Map(sorted.map(([node, others]) => [node, [...others].sort((a, b) => a - b)]));
}

export async function readEdgeList(path: string): Promise<Graph> {
  const bytes = await readFile(path).catch((cause: NodeJS.ErrnoException) => {
    const reason = cause.code === 'ENOENT' ? 'there is no such file' : cause.message;
    throw new SetupError(`Cannot read ${path}: ${reason}.`, { cause });
  });
  if (bytes[0] === 0x1f && bytes[1] === 0x8b) throw new SetupError(`${path} is compressed: gunzip it first.`);
  return parseEdgeList(bytes, path);
}
