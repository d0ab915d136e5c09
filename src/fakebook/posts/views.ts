import { Recent } from '../../recent.ts';
import type { Circle } from '../people.ts';
import { canDeletePost, canSee } from '../visibility.ts';
import { type ParsedPost, type PostView, parseRow, viewOf } from './view.ts';

const ROWS_KEPT = 8000;
const LONGEST_ROW_KEPT = 4000;
const VIEWS_KEPT_PER_ROW = 6;

interface Row extends ParsedPost {
  /** By likeness. */
  views?: Map<string, PostView>;
}

/** All that `viewOf` takes from the circle. */
function likenessOf(circle: Circle, { post, memberIds }: ParsedPost): string {
  const group = circle.group(post.groupId);
  let likeness = `${Number(canDeletePost(circle, post))}${group ? `${group.privacy}${group.standing}${group.name}` : ''}`;
  for (const id of memberIds) {
    const person = circle.person(id);
    likeness += person
      ? `\n${Number(id === circle.id)}${person.firstName.length} ${person.picture ?? ''} ${person.fullName}`
      : '\n';
  }
  return likeness;
}

/**
 * Saves making the same view twice. Redis is still asked, and `canSee` too, on every reading: a view is used again
 * only when the row and the people in it are word for word the same. Nobody may change a view.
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
    if (!canSee(circle, row.post)) return undefined;
    // A poll closes with no change to its row.
    if (!row.views || row.post.poll) return viewOf(circle, row);
    const likeness = likenessOf(circle, row);
    const known = row.views.get(likeness);
    if (known) return known;

    const view = viewOf(circle, row);
    if (row.views.size >= VIEWS_KEPT_PER_ROW) row.views.clear();
    if (view) row.views.set(likeness, Object.assign(view, { serial: ++this.lastSerial }));
    return view;
  }
}
