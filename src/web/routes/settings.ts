import { PROFILE_PICTURES } from '../../fakebook/content/attachments/attachments.ts';
import type { Fakebook } from '../../fakebook/fakebook.ts';
import { Refusal } from '../../fakebook/model/errors.ts';
import { form, type Handler } from '../forms.ts';
import { photosOf } from '../middleware/uploads.ts';
import { paths } from '../paths.ts';
import { render } from '../render/page.ts';
import { fields, optional, text } from '../request/input.ts';
import { viewerOf } from '../request/viewer.ts';
import type { Router } from '../router.ts';

const datesForm = fields({ day: optional, month: optional, year: optional, timeZone: optional });
const profileForm = fields({ name: text, surname: optional, about: optional });

export function settingsRoutes(router: Router, { accounts, photos, profiles }: Fakebook): void {
  const showProfileForm: Handler = (req, res) =>
    render(res, 'settings/profile', { isSaved: 'saved' in req.query });

  router.get('/settings', (_req, res) => res.redirect(303, '/settings/profile'));

  router.get('/settings/profile', showProfileForm);

  router.post(
    '/settings/profile',
    form(async (req, res) => {
      await accounts.updateProfile(viewerOf(req), profileForm(req.body));
      res.redirect(303, paths.member(viewerOf(req)));
    }, showProfileForm),
  );

  router.post(
    '/settings/dates',
    form(async (req, res) => {
      const { day, month, year, timeZone } = datesForm(req.body);
      const birthday = {
        day: Number(day),
        month: Number(month),
        year: year?.trim() ? Number(year) : undefined,
      };
      await profiles.birthdays.set(
        viewerOf(req),
        day || month || birthday.year !== undefined ? birthday : undefined,
      );
      if (timeZone !== undefined) await accounts.setZone(viewerOf(req), 'timeZone', timeZone);
      res.redirect(303, '/settings/profile?saved#dates');
    }, showProfileForm),
  );

  for (const which of PROFILE_PICTURES) {
    router.post(
      `/settings/${which}`,
      form(async (req, res) => {
        const [upload] = photosOf(req);
        if (!upload) throw new Refusal({ code: 'no-photo' }, 'photos');
        await photos.setOnProfile(viewerOf(req), which, upload);
        res.redirect(303, paths.member(viewerOf(req)));
      }, showProfileForm),
    );

    router.post(`/settings/${which}/remove`, async (req, res) => {
      await photos.setOnProfile(viewerOf(req), which);
      res.redirect(303, '/settings/profile');
    });
  }
}
