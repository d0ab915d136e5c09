import { Router } from 'express';
import type { Fakebook } from '../../../fakebook/fakebook.ts';
import { form, type Handler } from '../../forms.ts';
import { fields, idCursorOf, text } from '../../input.ts';
import { viewerOf } from '../../middleware/session.ts';
import { render } from '../../render/page.ts';

const settingsForm = fields({ name: text, signup: text });

export function networkRoutes({ administration, network }: Fakebook): Router {
  const router = Router();

  const showSettings: Handler = async (req, res) => {
    render(res, 'admin/network', { settings: await network.settings(), isSaved: 'saved' in req.query });
  };

  router.get('/admin', showSettings);

  router.post(
    '/admin',
    form(async (req, res) => {
      const { isSetUp } = await network.settings();
      await administration.changeSettings(viewerOf(req), settingsForm(req.body));
      res.redirect(303, isSetUp ? '/admin?saved' : '/admin/invitations?guide');
    }, showSettings),
  );

  router.get('/admin/audit', async (req, res) => {
    render(res, 'admin/audit', { entries: await administration.auditLog(viewerOf(req), idCursorOf(req)) });
  });

  return router;
}
