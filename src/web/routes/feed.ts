import { Router } from 'express';
import type { Fakebook } from '../../fakebook/fakebook.ts';
import { cursorOf } from '../input.ts';
import { viewerOf } from '../middleware/session.ts';
import { render } from '../render/page.ts';

export function feedRoutes({ feeds }: Fakebook): Router {
  return Router().get('/', async (req, res) => {
    const cursor = cursorOf(req);
    render(res, 'feed/index', { posts: await feeds.news(viewerOf(req), cursor), cursor });
  });
}
