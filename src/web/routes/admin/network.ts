import type { Fakebook } from '../../../fakebook/fakebook.ts';
import { Refusal } from '../../../fakebook/model/errors.ts';
import { form, type Handler } from '../../forms.ts';
import { photosOf } from '../../middleware/uploads.ts';
import { render } from '../../render/page.ts';
import { fields, idCursorOf, list, optional } from '../../request/input.ts';
import { viewerOf } from '../../request/viewer.ts';
import type { Router } from '../../router.ts';

/** The form sends `off` ahead of the checkbox, because a form with neither leaves the setting as it is. */
const toggle = list.transform((sent) =>
  sent.length > 0 ? !['off', ''].includes(sent.at(-1) ?? '') : undefined,
);

const settingsForm = fields({
  name: optional,
  signup: optional,
  kind: optional,
  membersMayInvite: toggle,
  colour: optional,
  welcome: optional,
});

export function networkRoutes(router: Router, { admin, photos, system }: Fakebook): void {
  const showSettings: Handler = async (req, res) => {
    render(res, 'admin/network', {
      settings: await system.network.settings(),
      isSaved: 'saved' in req.query,
    });
  };

  router.get('/admin', showSettings);

  router.post(
    '/admin',
    form(async (req, res) => {
      const { isSetUp } = await system.network.settings();
      await admin.changeSettings(viewerOf(req), settingsForm(req.body));
      res.redirect(303, isSetUp ? '/admin?saved' : '/admin/invitations?guide');
    }, showSettings),
  );

  router.post(
    '/admin/logo',
    form(async (req, res) => {
      const [upload] = photosOf(req);
      if (!upload) throw new Refusal({ code: 'no-photo' }, 'photos');
      await photos.logo.set(viewerOf(req), upload);
      res.redirect(303, '/admin');
    }, showSettings),
  );

  router.post('/admin/logo/remove', async (req, res) => {
    await photos.logo.set(viewerOf(req));
    res.redirect(303, '/admin');
  });

  router.get('/admin/audit', async (req, res) => {
    render(res, 'admin/audit', { entries: await admin.auditLog(viewerOf(req), idCursorOf(req)) });
  });
}
