import QuickLRU from 'quick-lru';
import type { Viewer } from '../../model/viewer.ts';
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
export class ViewCache {
  private readonly rows = new QuickLRU<string, Row>({ maxSize: ROWS_KEPT });
  private lastSerial = 0;

  parse(json: string): Row {
    if (json.length > LONGEST_ROW_KEPT) return parseRow(json);
    let row = this.rows.get(json);
    if (!row) {
      row = { ...parseRow(json), views: new Map() };
      this.rows.set(json, row);
    }
    return row;
  }

  of(viewer: Viewer, row: Row): PostView | undefined {
    const perspective = perspectiveOn(viewer, row);
    if (!perspective) return undefined;
    // A poll closes with no change to its row.
    if (!row.views || row.post.poll) return viewOf(perspective, row);
    const perspectiveKey = JSON.stringify(perspective);
    const known = row.views.get(perspectiveKey);
    if (known) return known;

    const view = viewOf(perspective, row);
    if (row.views.size >= VIEWS_KEPT_PER_ROW) row.views.clear();
    if (view) row.views.set(perspectiveKey, Object.assign(view, { serial: ++this.lastSerial }));
    return view;
  }
}
