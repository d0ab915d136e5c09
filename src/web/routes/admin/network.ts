import type { Fakebook } from '../../../fakebook/fakebook.ts';
import { form, type Handler } from '../../forms.ts';
import { render } from '../../render/page.ts';
import { fields, idCursorOf, list, optional, text } from '../../request/input.ts';
import { viewerOf } from '../../request/viewer.ts';
import type { Router } from '../../router.ts';

/** The form sends `off` ahead of the checkbox, because a form with neither leaves the setting as it is. */
const toggle = list.transform((sent) =>
  sent.length > 0 ? !['off', ''].includes(sent.at(-1) ?? '') : undefined,
);

const settingsForm = fields({
  name: text,
  signup: text,
  kind: optional,
  membersMayInvite: toggle,
  colour: optional,
  welcome: optional,
});

export function networkRoutes(router: Router, { admin, system }: Fakebook): void {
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

  router.get('/admin/audit', async (req, res) => {
    render(res, 'admin/audit', { entries: await admin.auditLog(viewerOf(req), idCursorOf(req)) });
  });
}
