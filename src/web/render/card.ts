import type { Request, Response } from 'express';
import { z } from 'zod';
import type { CommentId } from '../../fakebook/ids.ts';
import { CARD_WINDOW, type PostReader, type ThreadWindow } from '../../fakebook/posts/reader.ts';
import type { PostView } from '../../fakebook/posts/view.ts';
import { previousPage } from '../going-back.ts';
import { fields, optionalId, postId } from '../input.ts';
import { viewerOf } from '../middleware/session.ts';
import { paths } from '../paths.ts';
import { isInPlace, renderUpdate } from './update.ts';

/** How much of a post a page shows. The card carries it, and scripts send it back, so that an update shows the same. */
export interface Shown extends ThreadWindow {
  /** Long texts are unfolded. */
  isOpen?: boolean;
  /** Only one comment, with its replies. */
  isBranch?: boolean;
}

const count = z.coerce.number().int().min(0).max(1000);
const flag = z.stringbool().optional();

const shownQuery = fields({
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

/** What the script says that its page shows. */
export const shownHeader = (req: Request): Record<string, string> =>
  Object.fromEntries(new URLSearchParams(req.get('Fakebook-Shown')));

export function shownAs(post: PostView, shown: Shown = CARD_WINDOW): string {
  const ids = post.comments.items.flatMap(({ id, replies }) => [
    id,
    ...replies.items.map((reply) => reply.id),
  ]);
  const all = { ...shown, plusAfter: shown.plusAfter ?? Math.max(0, ...ids) };
  return Object.entries(all)
    .flatMap(([name, value]) => (value === undefined ? [] : `${name}=${value}`))
    .join('&');
}

/** After a small action on a post: its card for a script, or else back to the page that it was on. */
export async function answerWithCard(
  reader: PostReader,
  req: Request,
  res: Response,
  anchor = `post-${postId(req)}`,
): Promise<void> {
  if (isInPlace(req)) await updateCard(reader, req, res);
  else res.redirect(303, `${previousPage(req) ?? paths.post(postId(req))}#${anchor}`);
}

/** Answers with the post's card as it now is. */
export async function updateCard(reader: PostReader, req: Request, res: Response): Promise<void> {
  const shown = shownQuery(shownHeader(req));
  renderUpdate(res, 'card', { post: await reader.get(viewerOf(req), postId(req), shown), shown });
}
