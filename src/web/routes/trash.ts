import type { Request } from 'express';
import type { Fakebook } from '../../fakebook/fakebook.ts';
import { NotFound } from '../../fakebook/model/errors.ts';
import { TRASH_DAYS } from '../../fakebook/model/trash.ts';
import { paths } from '../paths.ts';
import { updateCard } from '../render/card.ts';
import { render } from '../render/page.ts';
import { offerUndo } from '../render/undo-offer.ts';
import { renderUpdate } from '../render/update.ts';
import { checkbox, cursorOf, fields, postId } from '../request/input.ts';
import { previousPage, wasConfirmed } from '../request/previous-page.ts';
import { isInPlace } from '../request/turbo.ts';
import { viewerOf } from '../request/viewer.ts';
import type { Router } from '../router.ts';
import { sendFile } from '../send-file.ts';

const deleteForm = fields({ forGood: checkbox });

/** The page that the post was deleted from, unless that has gone with it. */
function pageAfterDeleting(req: Request): string {
  const previous = previousPage(req) ?? '/';
  return new RegExp(`^/(posts|albums|events)/${postId(req)}\\b`).test(previous) ? '/' : previous;
}

/** Deleting a post, and bringing it back. */
export function trashRoutes(router: Router, { posts }: Fakebook): void {
  const { trash, reader } = posts;

  router.get('/posts/:post/delete', async (req, res) => {
    const [viewerId, id] = [viewerOf(req), postId(req)];
    const trashed = await trash.find(viewerId, id);
    if (trashed) return render(res, 'trash/delete', { post: trashed });
    const effects = await posts.effectsOfDeleting(viewerId, id);
    const post = await reader.get(viewerId, id);
    if (post.canTrash) render(res, 'trash/move', { post, days: TRASH_DAYS, ...effects });
    else render(res, 'posts/delete', { post, ...effects });
  });

  router.post('/posts/:post/delete', async (req, res) => {
    const [viewerId, id] = [viewerOf(req), postId(req)];
    if (!deleteForm(req.body).forGood && (await trash.put(viewerId, id))) {
      if (isInPlace(req))
        return renderUpdate(res, 'updates/trashed', { id, shown: req.get('Fakebook-Shown') });
      offerUndo(res, id);
      return res.redirect(303, pageAfterDeleting(req));
    }
    const wasInTrash = await trash.find(viewerId, id);
    await posts.delete(viewerId, id).catch((error: unknown) => {
      // The second half of a double click finds the post gone.
      if (!(error instanceof NotFound && wasConfirmed(req))) throw error;
    });
    res.redirect(303, wasInTrash ? '/trash' : '/');
  });

  router.post('/posts/:post/restore', async (req, res) => {
    await trash.restore(viewerOf(req), postId(req));
    if (isInPlace(req)) await updateCard(reader, req, res);
    else res.redirect(303, paths.post(postId(req)));
  });

  router.get('/trash', async (req, res) => {
    render(res, 'trash/index', { posts: await trash.list(viewerOf(req), cursorOf(req)), days: TRASH_DAYS });
  });

  router.get('/trash/:post/thumbnail', async (req, res) => {
    const file = await trash.thumbnail(viewerOf(req), postId(req));
    await sendFile(res.set('Cache-Control', 'no-store').type('webp'), file);
  });
}
