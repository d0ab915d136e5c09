import { Recent } from '../../recent.ts';
import type { Circle } from '../people.ts';
import { type ParsedPost, parseRow } from './row.ts';
import { type PostView, perspectiveOn, viewOf } from './view.ts';

const ROWS_KEPT = 8000;
const LONGEST_ROW_KEPT = 4000;
const VIEWS_KEPT_PER_ROW = 6;

interface Row extends ParsedPost {
  /** By perspective, as JSON. */
  views?: Map<string, PostView>;
}

/**
 * Saves making the same view twice. Redis is still asked, and `canSee` too, on every reading: a view is used again
 * only when the row and the perspective on it are word for word the same. Nobody may change a view.
 */
export class PostViews {
  private readonly rows = new Recent<Row>(ROWS_KEPT);
  private lastSerial = 0;

  parse(json: string): Row {
    return json.length > LONGEST_ROW_KEPT
      ? parseRow(json)
      : this.rows.get(json, () => ({ ...parseRow(json), views: new Map() }));
  }

  of(circle: Circle, row: Row): PostView | undefined {
    const perspective = perspectiveOn(circle, row);
    if (!perspective) return undefined;
    // A poll closes with no change to its row.
    if (!row.views || row.post.poll) return viewOf(perspective, row);
    const likeness = JSON.stringify(perspective);
    const known = row.views.get(likeness);
    if (known) return known;

    const view = viewOf(perspective, row);
    if (row.views.size >= VIEWS_KEPT_PER_ROW) row.views.clear();
    if (view) row.views.set(likeness, Object.assign(view, { serial: ++this.lastSerial }));
    return view;
  }
}
