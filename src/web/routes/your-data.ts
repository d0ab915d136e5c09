import type { Fakebook } from '../../fakebook/fakebook.ts';
import { DOWNLOAD_KEPT_DAYS } from '../../fakebook/operations/downloads/downloads.ts';
import { form, type Handler } from '../forms.ts';
import { logOut } from '../middleware/session.ts';
import { render } from '../render/page.ts';
import { confirmationOf } from '../request/confirmation.ts';
import { viewerOf } from '../request/viewer.ts';
import type { Router } from '../router.ts';
import { sendFile } from '../send-file.ts';

/** Downloading one's data, and deleting one's account. */
export function yourDataRoutes(router: Router, fakebook: Fakebook): void {
  const { accounts } = fakebook;

  const showData: Handler = async (req, res) => {
    const download = await accounts.downloads.state(viewerOf(req));
    render(res, 'settings/data', {
      download,
      storage: await fakebook.system.quotas.of(viewerOf(req)),
      keptDays: DOWNLOAD_KEPT_DAYS,
      graceDays: accounts.deletion.graceDays,
    });
  };

  router.get('/settings/data', showData);

  router.post('/settings/download', async (req, res) => {
    await accounts.downloads.ask(viewerOf(req));
    res.redirect(303, '/settings/data');
  });

  router.get('/settings/download', async (req, res) => {
    const file = await accounts.downloads.open(viewerOf(req));
    await sendFile(res.attachment('fakebook.zip').set('Cache-Control', 'private, no-store'), file);
  });

  router.post(
    '/settings/delete',
    form(async (req, res) => {
      await accounts.security.confirmPassword(viewerOf(req), confirmationOf(req));
      await accounts.deletion.leave(viewerOf(req));
      await logOut(fakebook, req, res);
      res.redirect(303, '/?goodbye');
    }, showData),
  );
}
