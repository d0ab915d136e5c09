import { Router } from 'express';
import type { Fakebook } from '../../fakebook/fakebook.ts';
import { render } from '../render/page.ts';
import { sessionOf, viewerOf } from '../request/viewer.ts';

export function notificationRoutes({ notifications }: Fakebook): Router {
  return Router().get('/notifications', async (req, res) => {
    const items = await notifications.open(viewerOf(req));
    sessionOf(req).badges.notifications = 0;
    render(res, 'notifications/index', { items });
  });
}
