import { Router } from 'express';
import type { Fakebook } from '../../../fakebook/fakebook.ts';
import { sessionOf, viewerOf } from '../../middleware/session.ts';
import { overviewAfter } from './overview.ts';

export function deviceRoutes({ sessions }: Fakebook): Router {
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
