import { randomUUID } from 'node:crypto';
import QuickLRU from 'quick-lru';

const MAX_FRAGMENTS = 8000;

/** Members' text is escaped, so it can never hold this. */
const PLACE = /<!--fragment (\d+)-->/;

/** Values that differ in every response are cached as placeholders. The random mark keeps members from typing one. */
const MARK = randomUUID();
export const PLACEHOLDERS = {
  submission: `${MARK}submission${MARK}`,
  readAt: `${MARK}readAt${MARK}`,
  viewerId: `${MARK}viewerId${MARK}`,
};
type Placeholder = keyof typeof PLACEHOLDERS;

type Fragment = (Buffer | Placeholder)[];

function toFragment(html: string): Fragment {
  // A buffer of its own: a slice of Node's shared pool would keep the whole pool alive.
  const bytes = Buffer.allocUnsafeSlow(Buffer.byteLength(html));
  let end = 0;
  return html.split(MARK).map((part, index) => {
    if (index % 2) return part as Placeholder;
    const start = end;
    end += bytes.write(part, start);
    return bytes.subarray(start, end);
  });
}

/** A cache of rendered parts of pages, as bytes. A key names all that its part shows, so no entry goes stale. */
export class Fragments extends QuickLRU<string, Fragment> {
  constructor() {
    super({ maxSize: MAX_FRAGMENTS });
  }
}

/** The fragments of one response. */
export class FragmentAssembler {
  private readonly placed: Fragment[] = [];

  constructor(private readonly fragments: Fragments) {}

  /** Returns an HTML comment, which `finish` replaces with the fragment's bytes. */
  place(key: string, render: () => string): string {
    let fragment = this.fragments.get(key);
    if (!fragment) {
      fragment = toFragment(render());
      this.fragments.set(key, fragment);
    }
    return `<!--fragment ${this.placed.push(fragment) - 1}-->`;
  }

  finish(html: string, values: Record<Placeholder, string | number>): Buffer {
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
