import { randomUUID } from 'node:crypto';
import { Recent } from '../../recent.ts';

const FRAGMENTS_KEPT = 8000;

/** Members' text is escaped, so it can never hold this. */
const PLACE = /<!--fragment (\d+)-->/;

/** What differs in every response stands in a kept fragment as a mark, which nobody can guess. */
const MARK = randomUUID();
export const HOLES = {
  submission: `${MARK}submission${MARK}`,
  readAt: `${MARK}readAt${MARK}`,
  viewerId: `${MARK}viewerId${MARK}`,
};
type Hole = keyof typeof HOLES;

type Fragment = (Buffer | Hole)[];

function toFragment(html: string): Fragment {
  // A buffer of its own: a slice of Node's shared pool would keep the whole pool alive.
  const bytes = Buffer.allocUnsafeSlow(Buffer.byteLength(html));
  let end = 0;
  return html.split(MARK).map((part, index) => {
    if (index % 2) return part as Hole;
    const start = end;
    end += bytes.write(part, start);
    return bytes.subarray(start, end);
  });
}

/** Parts of pages that were rendered before, kept as bytes. One is found by everything that it shows, so none goes stale. */
export class Fragments extends Recent<Fragment> {
  constructor() {
    super(FRAGMENTS_KEPT);
  }
}

/** The fragments of one response. */
export class Assembly {
  private readonly placed: Fragment[] = [];

  constructor(private readonly fragments: Fragments) {}

  /** Returns what stands for the fragment in the page. */
  place(key: string, render: () => string): string {
    return `<!--fragment ${this.placed.push(this.fragments.get(key, () => toFragment(render()))) - 1}-->`;
  }

  finish(html: string, values: Record<Hole, string | number>): Buffer {
    const filled = {
      submission: Buffer.from(String(values.submission)),
      readAt: Buffer.from(String(values.readAt)),
      viewerId: Buffer.from(String(values.viewerId)),
    };
    const pieces: Buffer[] = [];
    for (const [index, part] of html.split(PLACE).entries()) {
      if (index % 2 === 0) pieces.push(Buffer.from(part));
      else
        for (const piece of this.placed[Number(part)] ?? [])
          pieces.push(typeof piece === 'string' ? filled[piece] : piece);
    }
    return Buffer.concat(pieces);
  }
}
