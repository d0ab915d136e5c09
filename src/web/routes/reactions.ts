import { Router } from 'express';
import type { Fakebook } from '../../fakebook/fakebook.ts';
import { answerWithCard } from '../render/card.ts';
import { render } from '../render/page.ts';
import { commentId, cursorOf, fields, optional, postId } from '../request/input.ts';
import { viewerOf } from '../request/viewer.ts';

const likeForm = fields({ reaction: optional });

export function reactionRoutes(fakebook: Fakebook): Router {
  const { profiles } = fakebook;
  const { reactions, reader } = fakebook.posts;
  const router = Router();

  router.post('/posts/:post/like', async (req, res) => {
    await reactions.like(viewerOf(req), postId(req), likeForm(req.body).reaction);
    await answerWithCard(reader, req, res);
  });

  router.post('/posts/:post/unlike', async (req, res) => {
    await reactions.unlike(viewerOf(req), postId(req));
    await answerWithCard(reader, req, res);
  });

  for (const action of ['like', 'unlike']) {
    router.post(`/posts/:post/comments/:comment/${action}`, async (req, res) => {
      await reactions.setOnComment(viewerOf(req), postId(req), commentId(req), action === 'like');
      await answerWithCard(reader, req, res, `comment-${commentId(req)}`);
    });
  }

  router.get('/posts/:post/likes', async (req, res) => {
    const { items, next } = await reactions.likers(viewerOf(req), postId(req), cursorOf(req));
    const likers = { items: await profiles.withStandings(viewerOf(req), items), next };
    render(res, 'posts/likes', { postId: postId(req), likers });
  });

  return router;
}
