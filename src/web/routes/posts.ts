import { Router } from 'express';
import { Forbidden, Refusal } from '../../fakebook/errors.ts';
import type { Fakebook } from '../../fakebook/fakebook.ts';
import type { CommentId, MemberId } from '../../fakebook/ids.ts';
import { PAGE_WINDOW } from '../../fakebook/posts/reader.ts';
import { refusals } from '../../wording/refusals.ts';
import { form, type Handler } from '../forms.ts';
import {
  fields,
  idCursorOf,
  idList,
  list,
  optional,
  optionalId,
  postId,
  textBesidePhotos,
} from '../input.ts';
import { viewerOf } from '../middleware/session.ts';
import { photosOf } from '../middleware/uploads.ts';
import { paths } from '../paths.ts';
import { updateCard } from '../render/card.ts';
import { render } from '../render/page.ts';
import { isInPlace, renderUpdate } from '../render/update.ts';

const picked = idList<MemberId>();
const postForm = fields({
  text: textBesidePhotos,
  audience: optional,
  wall: optionalId<MemberId>(),
  picked,
  submission: optional,
});
const editForm = fields({ text: optional, audience: optional, picked, photo: list, alt: list, remove: list });

export function postRoutes({ posts, reader, people }: Fakebook): Router {
  const router = Router();

  const showComposer: Handler = async (req, res) => {
    const wallId = Number(req.body?.wall) as MemberId;
    const circle = await people.around(viewerOf(req), wallId > 0 ? [wallId] : []);
    const wallOwner = circle.isFriendOf(wallId) ? circle.person(wallId) : undefined;
    // Sent again from an ordinary composer, it would reach people whom it was not meant for.
    render(res, 'posts/new', { wallOwner, hasLostItsPlace: Boolean(req.body?.wall) && !wallOwner });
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
      const post = await posts.publish(viewerOf(req), { ...draft, wallId: wall, photos: photosOf(req) });
      if (isInPlace(req))
        return renderUpdate(res, 'published', { posts: await reader.getEach(viewerOf(req), [post.id]) });
      res.redirect(303, `${post.wallId ? paths.member(post.wallId) : '/'}#post-${post.id}`);
    }, showComposer),
  );

  router.get('/posts/:post', async (req, res) => {
    if (isInPlace(req)) return updateCard(reader, req, res);
    const shown = { ...PAGE_WINDOW, beforeComment: idCursorOf<CommentId>(req), isOpen: true };
    render(res, 'posts/show', { post: await reader.get(viewerOf(req), postId(req), shown), shown });
  });

  router.get('/posts/:post/edit', showEditor);

  router.post(
    '/posts/:post/edit',
    form(async (req, res) => {
      const { photo, alt, remove, ...changes } = editForm(req.body);
      if (changes.text === undefined && !changes.audience)
        throw new Refusal(refusals.missingField('text'), 'text');
      const alts = Object.fromEntries(photo.map((id, index) => [id, alt[index]]));
      await posts.edit(viewerOf(req), postId(req), { ...changes, alts, removedPhotoIds: remove });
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
