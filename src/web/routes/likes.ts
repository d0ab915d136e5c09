import { Router } from 'express';
import type { Fakebook } from '../../fakebook/fakebook.ts';
import { commentId, cursorOf, fields, optional, postId } from '../input.ts';
import { viewerOf } from '../middleware/session.ts';
import { answerWithCard } from '../render/card.ts';
import { render } from '../render/page.ts';

const likeForm = fields({ reaction: optional });

export function likeRoutes({ likes, profiles, reader }: Fakebook): Router {
  const router = Router();

  router.post('/posts/:post/like', async (req, res) => {
    await likes.like(viewerOf(req), postId(req), likeForm(req.body).reaction);
    await answerWithCard(reader, req, res);
  });

  router.post('/posts/:post/unlike', async (req, res) => {
    await likes.unlike(viewerOf(req), postId(req));
    await answerWithCard(reader, req, res);
  });

  for (const action of ['like', 'unlike']) {
    router.post(`/posts/:post/comments/:comment/${action}`, async (req, res) => {
      await likes.setOnComment(viewerOf(req), postId(req), commentId(req), action === 'like');
      await answerWithCard(reader, req, res, `comment-${commentId(req)}`);
    });
  }

  router.get('/posts/:post/likes', async (req, res) => {
    const { items, next } = await likes.likers(viewerOf(req), postId(req), cursorOf(req));
    const likers = { items: await profiles.withStandings(viewerOf(req), items), next };
    render(res, 'posts/likes', { postId: postId(req), likers });
  });

  return router;
}
