import { Router } from 'express';
import type { Fakebook } from '../../../fakebook/fakebook.ts';
import { render } from '../../render/page.ts';
import { viewerOf } from '../../request/viewer.ts';

export function healthRoutes(fakebook: Fakebook): Router {
  const { health } = fakebook.admin;
  const { mailer } = fakebook.system;
  const router = Router();

  router.get('/admin/health', async (req, res) => {
    render(res, 'admin/health', { ...(await health.report(viewerOf(req))), hasMail: mailer.isOn });
  });

  router.post('/admin/jobs/:job/retry', async (req, res) => {
    await health.retry(viewerOf(req), req.params.job);
    res.redirect(303, '/admin/health');
  });

  return router;
}
