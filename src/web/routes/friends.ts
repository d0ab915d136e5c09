import { Router } from 'express';
import type { Fakebook } from '../../fakebook/fakebook.ts';
import { previousPage } from '../going-back.ts';
import { cursorOf, memberId } from '../input.ts';
import { viewerOf } from '../middleware/session.ts';
import { paths } from '../paths.ts';
import { render } from '../render/page.ts';

export function friendRoutes({ friendships, profiles, people }: Fakebook): Router {
  const router = Router();

  router.get('/friends', async (req, res) => {
    const [viewer, cursor] = [viewerOf(req), cursorOf(req)];
    const [friends, received, sent] = await Promise.all([
      profiles.friends(viewer, viewer, { cursor }),
      profiles.requests(viewer, 'received'),
      profiles.requests(viewer, 'sent'),
    ]);
    render(res, 'friends/index', { friends, received, sent, cursor });
  });

  for (const direction of ['received', 'sent'] as const) {
    router.get(`/friends/${direction}`, async (req, res) => {
      const requests = await profiles.requests(viewerOf(req), direction, cursorOf(req));
      render(res, 'friends/requests', { requests, direction });
    });
  }

  router.get('/friends/:member/remove', async (req, res) => {
    render(res, 'friends/remove', { person: await people.get(viewerOf(req), memberId(req)) });
  });

  for (const action of ['request', 'accept', 'decline', 'cancel', 'remove'] as const) {
    router.post(`/friends/:member/${action}`, async (req, res) => {
      await friendships[action](viewerOf(req), memberId(req));
      res.redirect(303, previousPage(req) ?? paths.member(memberId(req)));
    });
  }

  return router;
}
