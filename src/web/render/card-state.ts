import type { Request } from 'express';
import { z } from 'zod';
import type { ThreadWindow } from '../../fakebook/content/posts/reader.ts';
import { CARD_WINDOW } from '../../fakebook/content/posts/reader.ts';
import type { PostView } from '../../fakebook/content/posts/view.ts';
import type { CommentId } from '../../fakebook/model/ids.ts';
import { fields, optionalId } from '../request/input.ts';

/** How much of a post a page shows. The card carries it, and scripts send it back, so that an update shows the same. */
export interface CardState extends ThreadWindow {
  /** Long texts are unfolded. */
  isOpen?: boolean;
  /** Only one comment, with its replies. */
  isBranch?: boolean;
}

const count = z.coerce.number().int().min(0).max(1000);
const flag = z.stringbool().optional();

export const parseCardState = fields({
  comments: count.default(CARD_WINDOW.comments),
  replies: count.default(CARD_WINDOW.replies),
  beforeComment: optionalId<CommentId>(),
  beforeReply: optionalId<CommentId>(),
  plusAfter: z.coerce
    .number()
    .int()
    .min(0)
    .transform((id) => id as CommentId)
    .optional(),
  isOpen: flag,
  isBranch: flag,
});

/** The state of the open card or conversation, as the browser's script reports it. */
export const shownHeader = (req: Request): Record<string, string> =>
  Object.fromEntries(new URLSearchParams(req.get('Fakebook-Shown')));

/** As a query string, for the card to carry. */
export function formatCardState(post: PostView, shown: CardState = CARD_WINDOW): string {
  const ids = post.comments.items.flatMap(({ id, replies }) => [
    id,
    ...replies.items.map((reply) => reply.id),
  ]);
  const all = { ...shown, plusAfter: shown.plusAfter ?? Math.max(0, ...ids) };
  return Object.entries(all)
    .flatMap(([name, value]) => (value === undefined ? [] : `${name}=${value}`))
    .join('&');
}
