import { Router } from 'express';
import type { Fakebook } from '../../fakebook/fakebook.ts';
import { DOWNLOAD_KEPT_DAYS } from '../../fakebook/operations/downloads/downloads.ts';
import { form, type Handler } from '../forms.ts';
import { logOut } from '../middleware/session.ts';
import { render } from '../render/page.ts';
import { passwordOf } from '../request/input.ts';
import { viewerOf } from '../request/viewer.ts';
import { sendFile } from '../send-file.ts';

/** Taking one's things, and leaving. */
export function yourDataRoutes(fakebook: Fakebook): Router {
  const { downloads, deletion, security } = fakebook.accounts;
  const router = Router();

  const showData: Handler = async (req, res) => {
    const download = await downloads.state(viewerOf(req));
    render(res, 'settings/data', { download, keptDays: DOWNLOAD_KEPT_DAYS, graceDays: deletion.graceDays });
  };

  router.get('/settings/data', showData);

  router.post('/settings/download', async (req, res) => {
    await downloads.ask(viewerOf(req));
    res.redirect(303, '/settings/data');
  });

  router.get('/settings/download', async (req, res) => {
    const file = await downloads.open(viewerOf(req));
    await sendFile(res.attachment('fakebook.zip'), file);
  });

  router.post(
    '/settings/delete',
    form(async (req, res) => {
      await security.confirmPassword(viewerOf(req), passwordOf(req));
      await deletion.leave(viewerOf(req));
      await logOut(fakebook, req, res);
      res.redirect(303, '/?goodbye');
    }, showData),
  );

  return router;
}
