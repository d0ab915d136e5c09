import { Router } from 'express';
import type { Fakebook } from '../../fakebook/fakebook.ts';
import { form, type Handler } from '../forms.ts';
import { fields, optional, text } from '../input.ts';
import { viewerOf } from '../middleware/session.ts';
import { paths } from '../paths.ts';
import { render } from '../render/page.ts';

const profileForm = fields({ name: text, surname: optional, about: optional });

export function settingsRoutes({ accounts }: Fakebook): Router {
  const router = Router();

  const showProfileForm: Handler = (_req, res) => render(res, 'settings/profile');

  router.get('/settings/profile', showProfileForm);

  router.post(
    '/settings/profile',
    form(async (req, res) => {
      await accounts.updateProfile(viewerOf(req), profileForm(req.body));
      res.redirect(303, paths.member(viewerOf(req)));
    }, showProfileForm),
  );

  return router;
}
