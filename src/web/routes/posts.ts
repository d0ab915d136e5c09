import { Router } from 'express';
import { Forbidden } from '../../fakebook/errors.ts';
import type { Fakebook } from '../../fakebook/fakebook.ts';
import type { CommentId, MemberId } from '../../fakebook/ids.ts';
import { PAGE_WINDOW } from '../../fakebook/posts/reader.ts';
import { refusals } from '../../wording/refusals.ts';
import { form, type Handler } from '../forms.ts';
import { fields, idCursorOf, optional, optionalId, postId, text } from '../input.ts';
import { viewerOf } from '../middleware/session.ts';
import { paths } from '../paths.ts';
import { render } from '../render/page.ts';

const postForm = fields({ text, audience: optional, wall: optionalId<MemberId>(), submission: optional });
const editForm = fields({ text, audience: optional });

export function postRoutes({ posts, reader, people }: Fakebook): Router {
  const router = Router();

  const showComposer: Handler = async (req, res) => {
    const wallId = Number(req.body?.wall) as MemberId;
    const circle = await people.around(viewerOf(req), wallId > 0 ? [wallId] : []);
    render(res, 'posts/new', { wallOwner: circle.isFriendOf(wallId) ? circle.person(wallId) : undefined });
  };

  const showEditor: Handler = async (req, res) => {
    const post = await reader.get(viewerOf(req), postId(req));
    if (!post.canEdit) throw new Forbidden(refusals.notYours);
    render(res, 'posts/edit', { post });
  };

  router.post(
    '/posts',
    form(async (req, res) => {
      const { wall, ...draft } = postForm(req.body);
      const post = await posts.publish(viewerOf(req), { ...draft, wallId: wall });
      res.redirect(303, `${post.wallId ? paths.member(post.wallId) : '/'}#post-${post.id}`);
    }, showComposer),
  );

  router.get('/posts/:post', async (req, res) => {
    const beforeComment = idCursorOf<CommentId>(req);
    const post = await reader.get(viewerOf(req), postId(req), { ...PAGE_WINDOW, beforeComment });
    render(res, 'posts/show', { post, isPartial: Boolean(beforeComment) });
  });

  router.get('/posts/:post/edit', showEditor);

  router.post(
    '/posts/:post/edit',
    form(async (req, res) => {
      await posts.edit(viewerOf(req), postId(req), editForm(req.body));
      res.redirect(303, paths.post(postId(req)));
    }, showEditor),
  );

  router.get('/posts/:post/delete', async (req, res) => {
    const post = await reader.get(viewerOf(req), postId(req));
    if (!post.canDelete) throw new Forbidden(refusals.notYours);
    render(res, 'posts/delete', { post });
  });

  router.post('/posts/:post/delete', async (req, res) => {
    await posts.delete(viewerOf(req), postId(req));
    res.redirect(303, '/');
  });

  return router;
}
