import { Router } from 'express';
import type { Fakebook } from '../../../fakebook/fakebook.ts';
import { sessionOf, viewerOf } from '../../request/viewer.ts';
import { overviewAfter } from './overview.ts';

export function deviceRoutes(fakebook: Fakebook): Router {
  const { sessions } = fakebook.accounts;
  const router = Router();

  router.post('/settings/devices/end', async (req, res) => {
    await sessions.endAll(viewerOf(req), sessionOf(req).id);
    res.redirect(303, overviewAfter('devices'));
  });

  router.post('/settings/devices/:device/end', async (req, res) => {
    await sessions.end(viewerOf(req), req.params.device);
    res.redirect(303, overviewAfter('device'));
  });

  return router;
}
