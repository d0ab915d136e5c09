import type { Fakebook } from '../../fakebook/fakebook.ts';
import { MEDIA_PLACES, placeIn } from '../request/place.ts';
import { previousPage } from '../request/previous-page.ts';
import { viewerOf } from '../request/viewer.ts';
import type { Router } from '../router.ts';

export function conversionRoutes(router: Router, { photos: { conversions } }: Fakebook): void {
  for (const place of MEDIA_PLACES) {
    const base = `/media/${place}/:${place}/:attachment`;

    router.get(`${base}/progress`, async (req, res) => {
      const share = await conversions.progress(
        viewerOf(req),
        placeIn(req, place),
        String(req.params.attachment),
      );
      res.set('Cache-Control', 'no-store').json({ share });
    });

    router.post(`${base}/retry`, async (req, res) => {
      await conversions.retry(viewerOf(req), placeIn(req, place), String(req.params.attachment));
      res.redirect(303, previousPage(req) ?? '/');
    });
  }
}
