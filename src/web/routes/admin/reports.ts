import type { Fakebook } from '../../../fakebook/fakebook.ts';
import { render } from '../../render/page.ts';
import { viewerOf } from '../../request/viewer.ts';
import type { Router } from '../../router.ts';
import { sendCopy } from '../../send-copy.ts';
import { sendFile } from '../../send-file.ts';

export function moderationRoutes(router: Router, { admin }: Fakebook): void {
  router.get('/admin/reports', async (req, res) =>
    render(res, 'admin/reports', await admin.moderation.queue(viewerOf(req))),
  );

  router.get('/admin/reports/:report/photos/:photo', async (req, res) => {
    const file = await admin.moderation.photo(
      viewerOf(req),
      String(req.params.report),
      String(req.params.photo),
    );
    await sendFile(res.type('webp'), file);
  });

  router.get('/admin/reports/:report/media/:attachment', async (req, res) => {
    const { report, attachment } = req.params;
    await sendCopy(req, res, await admin.moderation.media(viewerOf(req), String(report), String(attachment)));
  });

  for (const action of ['dismiss', 'remove']) {
    router.post(`/admin/reports/:report/${action}`, async (req, res) => {
      await admin.moderation.close(viewerOf(req), String(req.params.report), { remove: action === 'remove' });
      res.redirect(303, '/admin/reports');
    });
  }
}
