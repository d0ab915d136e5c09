import type { Fakebook } from '../../fakebook/fakebook.ts';
import { render } from '../render/page.ts';
import { renderFragment, renderUpdate } from '../render/update.ts';
import { cursorOf, fields, optional } from '../request/input.ts';
import { networkOf, sessionOf, viewerOf } from '../request/viewer.ts';
import type { Router } from '../router.ts';

const LATEST_SHOWN = 3;

const sinceQuery = fields({ since: optional });

export function feedRoutes(router: Router, { feeds, posts: { announcements } }: Fakebook): void {
  router.get('/', async (req, res) => {
    const cursor = cursorOf(req);
    const [posts, pinned, isNewcomer] = await Promise.all([
      feeds.news(viewerOf(req), cursor, networkOf(req).kind),
      announcements.pinned(viewerOf(req)),
      !cursor && feeds.isNewcomer(sessionOf(req).account),
    ]);
    render(res, 'feed/index', { posts, announcements: pinned, isNewcomer });
  });

  router.get('/everyone', async (req, res) => {
    const [posts, pinned] = await Promise.all([
      feeds.everyone(viewerOf(req), cursorOf(req)),
      announcements.pinned(viewerOf(req)),
    ]);
    render(res, 'feed/everyone', { posts, announcements: pinned });
  });

  // Something to read under an empty feed.
  router.get('/feed/latest', async (req, res) => {
    const { items } = await feeds.everyone(viewerOf(req));
    renderFragment(res, 'feed/latest', {
      posts: items.filter((post) => !post.announcedAt).slice(0, LATEST_SHOWN),
    });
  });

  router.get('/about', (_req, res) => render(res, 'network/about', {}));

  for (const view of ['offer', 'new'] as const) {
    router.get(`/feed/${view}`, async (req, res) => {
      const { since = '' } = sinceQuery(req.query);
      const posts = await feeds.newSince(viewerOf(req), since, networkOf(req).kind);
      renderUpdate(res, `updates/feed-${view}`, { posts, since });
    });
  }
}
