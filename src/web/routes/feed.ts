import { Router } from 'express';
import type { Fakebook } from '../../fakebook/fakebook.ts';
import { render } from '../render/page.ts';
import { renderUpdate } from '../render/update.ts';
import { cursorOf, fields, optional } from '../request/input.ts';
import { viewerOf } from '../request/viewer.ts';

const sinceQuery = fields({ since: optional });

export function feedRoutes({ feeds }: Fakebook): Router {
  const router = Router();

  router.get('/', async (req, res) => {
    render(res, 'feed/index', { posts: await feeds.news(viewerOf(req), cursorOf(req)) });
  });

  for (const view of ['offer', 'new']) {
    router.get(`/feed/${view}`, async (req, res) => {
      const { since = '' } = sinceQuery(req.query);
      renderUpdate(res, `feed-${view}`, { posts: await feeds.newSince(viewerOf(req), since), since });
    });
  }

  return router;
}
