import type { Fakebook } from '../../fakebook/fakebook.ts';
import { answerWithCard } from '../render/card.ts';
import { render } from '../render/page.ts';
import { checkbox, fields, postId } from '../request/input.ts';
import { viewerOf } from '../request/viewer.ts';
import type { Router } from '../router.ts';

const readersQuery = fields({ all: checkbox });

export function announcementRoutes(router: Router, { posts }: Fakebook): void {
  for (const action of ['announce', 'unannounce']) {
    router.post(`/posts/:post/${action}`, async (req, res) => {
      await posts.announcements.mark(viewerOf(req), postId(req), action === 'announce');
      await answerWithCard(posts.reader, req, res);
    });
  }

  router.post('/posts/:post/read', async (req, res) => {
    await posts.announcements.confirm(viewerOf(req), postId(req));
    await answerWithCard(posts.reader, req, res);
  });

  router.get('/posts/:post/readers', async (req, res) => {
    render(res, 'announcements/readers', {
      ...(await posts.announcements.readers(viewerOf(req), postId(req))),
      postId: postId(req),
      showsAll: readersQuery(req.query).all,
    });
  });
}
