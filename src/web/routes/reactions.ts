import type { Fakebook } from '../../fakebook/fakebook.ts';
import { answerWithCard } from '../render/card.ts';
import { render } from '../render/page.ts';
import { commentId, cursorOf, fields, optional, postId } from '../request/input.ts';
import { viewerOf } from '../request/viewer.ts';
import type { Router } from '../router.ts';

const likeForm = fields({ reaction: optional });

export function reactionRoutes(router: Router, { posts, profiles }: Fakebook): void {
  router.post('/posts/:post/like', async (req, res) => {
    await posts.reactions.like(viewerOf(req), postId(req), likeForm(req.body).reaction);
    await answerWithCard(posts.reader, req, res);
  });

  router.post('/posts/:post/unlike', async (req, res) => {
    await posts.reactions.unlike(viewerOf(req), postId(req));
    await answerWithCard(posts.reader, req, res);
  });

  for (const action of ['like', 'unlike']) {
    router.post(`/posts/:post/comments/:comment/${action}`, async (req, res) => {
      await posts.reactions.setOnComment(viewerOf(req), postId(req), commentId(req), action === 'like');
      await answerWithCard(posts.reader, req, res, `comment-${commentId(req)}`);
    });
  }

  router.get('/posts/:post/likes', async (req, res) => {
    const { items, next } = await posts.reactions.likers(viewerOf(req), postId(req), cursorOf(req));
    const likers = { items: await profiles.withStandings(viewerOf(req), items), next };
    render(res, 'posts/likes', { postId: postId(req), likers });
  });
}
