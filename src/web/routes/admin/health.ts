import { Router } from 'express';
import type { Fakebook } from '../../../fakebook/fakebook.ts';
import { viewerOf } from '../../middleware/session.ts';
import { render } from '../../render/page.ts';

export function healthRoutes({ health, mailer }: Fakebook): Router {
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
