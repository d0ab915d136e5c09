import { Router } from 'express';
import type { Fakebook } from '../../../fakebook/fakebook.ts';
import { render } from '../../render/page.ts';
import { viewerOf } from '../../request/viewer.ts';
import { sendFile } from '../../send-file.ts';

export function moderationRoutes(fakebook: Fakebook): Router {
  const { moderation } = fakebook.admin;
  const router = Router();

  router.get('/admin/reports', async (req, res) =>
    render(res, 'admin/reports', await moderation.queue(viewerOf(req))),
  );

  router.get('/admin/reports/:report/photos/:photo', async (req, res) => {
    const file = await moderation.photo(viewerOf(req), req.params.report, req.params.photo);
    await sendFile(res.type('webp'), file);
  });

  for (const action of ['dismiss', 'remove']) {
    router.post(`/admin/reports/:report/${action}`, async (req, res) => {
      await moderation.close(viewerOf(req), String(req.params.report), { remove: action === 'remove' });
      res.redirect(303, '/admin/reports');
    });
  }

  return router;
}
