import type { Fakebook } from '../../fakebook/fakebook.ts';
import { paths } from '../paths.ts';
import { render } from '../render/page.ts';
import { renderFragment, renderUpdate } from '../render/update.ts';
import { cursorOf, memberId } from '../request/input.ts';
import { previousPage, wasConfirmed } from '../request/previous-page.ts';
import { isInPlace } from '../request/turbo.ts';
import { viewerOf } from '../request/viewer.ts';
import type { Router } from '../router.ts';

export function friendRoutes(router: Router, { friendships, profiles, system }: Fakebook): void {
  router.get('/friends', async (req, res) => {
    const [viewer, cursor] = [viewerOf(req), cursorOf(req)];
    const [friends, received, sent, suggested] = await Promise.all([
      profiles.friends(viewer, viewer, { cursor }),
      profiles.requests(viewer, 'received'),
      profiles.requests(viewer, 'sent'),
      friendships.suggestions.list(viewer),
    ]);
    render(res, 'friends/index', { friends, received, sent, suggested });
  });

  router.get('/members', async (req, res) => {
    render(res, 'network/members', { members: await profiles.members(viewerOf(req), cursorOf(req)) });
  });

  router.get('/friends/suggestions', async (req, res) => {
    renderFragment(res, 'friends/aside', { suggested: await friendships.suggestions.list(viewerOf(req), 3) });
  });

  router.post('/friends/:member/dismiss', async (req, res) => {
    await friendships.suggestions.dismiss(viewerOf(req), memberId(req));
    if (isInPlace(req)) renderUpdate(res, 'updates/dismissed', { id: memberId(req) });
    else res.redirect(303, '/friends');
  });

  for (const direction of ['received', 'sent'] as const) {
    router.get(`/friends/${direction}`, async (req, res) => {
      const requests = await profiles.requests(viewerOf(req), direction, cursorOf(req));
      render(res, 'friends/requests', { requests, direction });
    });
  }

  router.get('/friends/:member/remove', async (req, res) => {
    render(res, 'friends/remove', { person: await system.people.get(viewerOf(req), memberId(req)) });
  });

  for (const action of ['request', 'accept', 'decline', 'cancel', 'remove'] as const) {
    router.post(`/friends/:member/${action}`, async (req, res) => {
      await friendships[action](viewerOf(req), memberId(req));
      const back = wasConfirmed(req) ? undefined : previousPage(req);
      if (!isInPlace(req)) return res.redirect(303, back ?? paths.member(memberId(req)));
      const [person] = await profiles.withStandings(viewerOf(req), [
        await system.people.get(viewerOf(req), memberId(req)),
      ]);
      renderUpdate(res, 'updates/standing', { person });
    });
  }
}
