import type { Fakebook } from '../../../fakebook/fakebook.ts';
import { render } from '../../render/page.ts';
import { viewerOf } from '../../request/viewer.ts';
import type { Router } from '../../router.ts';

export function healthRoutes(router: Router, { admin, system }: Fakebook): void {
  router.get('/admin/health', async (req, res) => {
    render(res, 'admin/health', {
      ...(await admin.health.report(viewerOf(req))),
      hasMail: system.mailer.isOn,
    });
  });

  router.post('/admin/jobs/:job/retry', async (req, res) => {
    await admin.health.retry(viewerOf(req), String(req.params.job));
    res.redirect(303, '/admin/health');
  });
}
