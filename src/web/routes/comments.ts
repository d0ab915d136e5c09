import { branchWindow, PAGE_WINDOW } from '../../fakebook/content/posts/reader.ts';
import type { Fakebook } from '../../fakebook/fakebook.ts';
import { Forbidden } from '../../fakebook/model/errors.ts';
import type { CommentId, MemberId } from '../../fakebook/model/ids.ts';
import { canDeleteComment } from '../../fakebook/model/visibility.ts';
import { form, type Handler } from '../forms.ts';
import { attachmentsIn } from '../middleware/uploads.ts';
import { paths } from '../paths.ts';
import { updateCard } from '../render/card.ts';
import type { CardState } from '../render/card-state.ts';
import { render } from '../render/page.ts';
import {
  commentId,
  fields,
  format,
  idCursorOf,
  idList,
  list,
  optional,
  postId,
  text,
  textBesidePhotos,
} from '../request/input.ts';
import { isInPlace } from '../request/turbo.ts';
import { viewerOf } from '../request/viewer.ts';
import type { Router } from '../router.ts';

const commentForm = fields({
  text: textBesidePhotos,
  format,
  picked: idList<MemberId>(),
  submission: optional,
});
const editForm = fields({ text, format, picked: idList<MemberId>(), remove: list });

export function commentRoutes(router: Router, { comments, posts }: Fakebook): void {
  const showPost: Handler = async (req, res) => {
    const shown: CardState = { ...PAGE_WINDOW, isOpen: true };
    render(res, 'posts/show', { post: await posts.reader.get(viewerOf(req), postId(req), shown), shown });
  };

  const showBranch: Handler = async (req, res) => {
    const { comment } = await comments.visible(viewerOf(req), postId(req), commentId(req));
    const before = idCursorOf<CommentId>(req) ?? (await comments.cursorShowing(comment));
    const shown: CardState = { ...branchWindow(comment, before), isOpen: true, isBranch: true };
    render(res, 'posts/show', { post: await posts.reader.get(viewerOf(req), postId(req), shown), shown });
  };

  const showEditor: Handler = async (req, res) => {
    const { comment } = await comments.visible(viewerOf(req), postId(req), commentId(req));
    if (comment.authorId !== viewerOf(req)) throw new Forbidden({ code: 'not-yours' });
    render(res, 'comments/edit', { comment });
  };

  const add: Handler = async (req, res) => {
    const parentId = req.params.comment ? commentId(req) : undefined;
    const draft = { ...commentForm(req.body), parentId, attachments: attachmentsIn(req) };
    const comment = await comments.add(viewerOf(req), postId(req), draft);
    if (isInPlace(req)) return updateCard(posts.reader, req, res);
    res.redirect(303, paths.newComment(comment));
  };

  router.post('/posts/:post/comments', form(add, showPost));

  router.get('/posts/:post/comments/:comment', showBranch);

  router.post('/posts/:post/comments/:comment', form(add, showBranch));

  router.get('/posts/:post/comments/:comment/edit', showEditor);

  router.post(
    '/posts/:post/comments/:comment/edit',
    form(async (req, res) => {
      const { text: typed, picked, format, remove } = editForm(req.body);
      const comment = await comments.edit(
        viewerOf(req),
        postId(req),
        commentId(req),
        typed,
        picked,
        format,
        remove,
      );
      res.redirect(303, `${paths.comment(comment)}#comment-${comment.id}`);
    }, showEditor),
  );

  router.get('/posts/:post/comments/:comment/delete', async (req, res) => {
    const { post, comment, viewer } = await comments.visible(viewerOf(req), postId(req), commentId(req));
    if (!canDeleteComment(viewer, post, comment)) throw new Forbidden({ code: 'not-yours' });
    render(res, 'comments/delete', { comment });
  });

  router.post('/posts/:post/comments/:comment/delete', async (req, res) => {
    await comments.delete(viewerOf(req), postId(req), commentId(req));
    res.redirect(303, paths.post(postId(req)));
  });
}
