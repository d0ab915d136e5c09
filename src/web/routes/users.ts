import type { Fakebook } from '../../fakebook/fakebook.ts';
import { paths } from '../paths.ts';
import { render } from '../render/page.ts';
import { cursorOf, memberId } from '../request/input.ts';
import { viewerOf } from '../request/viewer.ts';
import type { Router } from '../router.ts';

export function userRoutes(router: Router, { profiles, feeds }: Fakebook): void {
  router.get('/me', (req, res) => res.redirect(303, paths.member(viewerOf(req))));

  router.get('/users/:member', async (req, res) => {
    const [viewer, id, cursor] = [viewerOf(req), memberId(req), cursorOf(req)];
    const [profile, posts] = await Promise.all([profiles.get(viewer, id), feeds.wall(viewer, id, cursor)]);
    render(res, 'users/show', { profile, posts });
  });

  router.get('/users/:member/photos', async (req, res) => {
    const [viewer, id, cursor] = [viewerOf(req), memberId(req), cursorOf(req)];
    const [profile, posts] = await Promise.all([profiles.get(viewer, id), feeds.photos(viewer, id, cursor)]);
    render(res, 'users/photos', { profile, posts });
  });

  for (const tab of ['friends', 'mutual'] as const) {
    router.get(`/users/:member/${tab}`, async (req, res) => {
      const [viewer, id, cursor] = [viewerOf(req), memberId(req), cursorOf(req)];
      const [profile, friends] = await Promise.all([
        profiles.get(viewer, id),
        profiles.friends(viewer, id, { mutual: tab === 'mutual', cursor }),
      ]);
      render(res, 'users/friends', { profile, friends, tab });
    });
  }
}
