import type { Fakebook } from '../../../fakebook/fakebook.ts';
import { form, type Handler } from '../../forms.ts';
import { render } from '../../render/page.ts';
import { fields, idCursorOf, optional } from '../../request/input.ts';
import { viewerOf } from '../../request/viewer.ts';
import type { Router } from '../../router.ts';

export const limitForm = fields({ gigabytes: optional.transform((typed) => typed ?? '') });

export function storageRoutes(router: Router, { admin }: Fakebook): void {
  const showStorage: Handler = async (req, res) => {
    render(res, 'admin/storage', {
      ...(await admin.storage.report(viewerOf(req), idCursorOf(req))),
      isSaved: 'saved' in req.query,
    });
  };

  router.get('/admin/storage', showStorage);

  router.post(
    '/admin/storage',
    form(async (req, res) => {
      await admin.storage.setLimit(viewerOf(req), limitForm(req.body).gigabytes);
      res.redirect(303, '/admin/storage?saved');
    }, showStorage),
  );
}
