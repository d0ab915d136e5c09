import { Router } from 'express';
import { Forbidden } from '../../fakebook/errors.ts';
import type { Fakebook } from '../../fakebook/fakebook.ts';
import type { CommentId, MemberId } from '../../fakebook/ids.ts';
import { branchWindow, PAGE_WINDOW } from '../../fakebook/posts/reader.ts';
import { canDeleteComment } from '../../fakebook/visibility.ts';
import { refusals } from '../../wording/refusals.ts';
import { form, type Handler } from '../forms.ts';
import { commentId, fields, idCursorOf, idList, optional, postId, text } from '../input.ts';
import { viewerOf } from '../middleware/session.ts';
import { paths } from '../paths.ts';
import { type Shown, updateCard } from '../render/card.ts';
import { render } from '../render/page.ts';
import { isInPlace } from '../render/update.ts';

const commentForm = fields({ text, picked: idList<MemberId>(), submission: optional });

export function commentRoutes({ comments, reader }: Fakebook): Router {
  const router = Router();

  const showPost: Handler = async (req, res) => {
    const shown: Shown = { ...PAGE_WINDOW, isOpen: true };
    render(res, 'posts/show', { post: await reader.get(viewerOf(req), postId(req), shown), shown });
  };

  const showBranch: Handler = async (req, res) => {
    const { comment } = await comments.visible(viewerOf(req), postId(req), commentId(req));
    const shown: Shown = {
      ...branchWindow(comment, idCursorOf<CommentId>(req)),
      isOpen: true,
      isBranch: true,
    };
    render(res, 'posts/show', { post: await reader.get(viewerOf(req), postId(req), shown), shown });
  };

  const showEditor: Handler = async (req, res) => {
    const { comment } = await comments.visible(viewerOf(req), postId(req), commentId(req));
    if (comment.authorId !== viewerOf(req)) throw new Forbidden(refusals.notYours);
    render(res, 'comments/edit', { comment });
  };

  const add: Handler = async (req, res) => {
    const parentId = req.params.comment ? commentId(req) : undefined;
    const comment = await comments.add(viewerOf(req), postId(req), { ...commentForm(req.body), parentId });
    if (isInPlace(req)) return updateCard(reader, req, res);
    res.redirect(303, paths.newComment(comment));
  };

  router.post('/posts/:post/comments', form(add, showPost));

  router.get('/posts/:post/comments/:comment', showBranch);

  router.post('/posts/:post/comments/:comment', form(add, showBranch));

  router.get('/posts/:post/comments/:comment/edit', showEditor);

  router.post(
    '/posts/:post/comments/:comment/edit',
    form(async (req, res) => {
      const { text: typed, picked } = commentForm(req.body);
      const comment = await comments.edit(viewerOf(req), postId(req), commentId(req), typed, picked);
      res.redirect(303, `${paths.comment(comment)}#comment-${comment.id}`);
    }, showEditor),
  );

  router.get('/posts/:post/comments/:comment/delete', async (req, res) => {
    const { post, comment, viewer } = await comments.visible(viewerOf(req), postId(req), commentId(req));
    if (!canDeleteComment(viewer, post, comment)) throw new Forbidden(refusals.notYours);
    render(res, 'comments/delete', { comment });
  });

  router.post('/posts/:post/comments/:comment/delete', async (req, res) => {
    await comments.delete(viewerOf(req), postId(req), commentId(req));
    res.redirect(303, paths.post(postId(req)));
  });

  return router;
}
