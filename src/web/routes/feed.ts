import type { Fakebook } from '../../fakebook/fakebook.ts';
import { render } from '../render/page.ts';
import { renderUpdate } from '../render/update.ts';
import { cursorOf, fields, optional } from '../request/input.ts';
import { viewerOf } from '../request/viewer.ts';
import type { Router } from '../router.ts';

const sinceQuery = fields({ since: optional });

export function feedRoutes(router: Router, { feeds }: Fakebook): void {
  router.get('/', async (req, res) => {
    render(res, 'feed/index', { posts: await feeds.news(viewerOf(req), cursorOf(req)) });
  });

  for (const view of ['offer', 'new'] as const) {
    router.get(`/feed/${view}`, async (req, res) => {
      const { since = '' } = sinceQuery(req.query);
      renderUpdate(res, `updates/feed-${view}`, { posts: await feeds.newSince(viewerOf(req), since), since });
    });
  }
}
