import type { Fakebook } from '../../fakebook/fakebook.ts';
import { render } from '../render/page.ts';
import { sessionOf, viewerOf } from '../request/viewer.ts';
import type { Router } from '../router.ts';

export function notificationRoutes(router: Router, { notifications }: Fakebook): void {
  router.get('/notifications', async (req, res) => {
    const items = await notifications.open(viewerOf(req));
    sessionOf(req).badges.notifications = 0;
    render(res, 'notifications/index', { items });
  });
}
