import type { Fakebook } from '../../../fakebook/fakebook.ts';
import { sessionOf, viewerOf } from '../../request/viewer.ts';
import type { Router } from '../../router.ts';
import { overviewAfter } from './overview.ts';

export function deviceRoutes(router: Router, { accounts }: Fakebook): void {
  router.post('/settings/devices/end', async (req, res) => {
    await accounts.sessions.endAll(viewerOf(req), sessionOf(req).id);
    res.redirect(303, overviewAfter('devices'));
  });

  router.post('/settings/devices/:device/end', async (req, res) => {
    await accounts.sessions.end(viewerOf(req), String(req.params.device));
    res.redirect(303, overviewAfter('device'));
  });
}
