import type { Request, Response } from 'express';
import type { PostReader } from '../../fakebook/content/posts/reader.ts';
import { paths } from '../paths.ts';
import { postId } from '../request/input.ts';
import { previousPage } from '../request/previous-page.ts';
import { isInPlace } from '../request/turbo.ts';
import { viewerOf } from '../request/viewer.ts';
import { parseCardState, shownHeader } from './card-state.ts';
import { renderUpdate } from './update.ts';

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
  const shown = parseCardState(shownHeader(req));
  renderUpdate(res, 'updates/card', { post: await reader.get(viewerOf(req), postId(req), shown), shown });
}
