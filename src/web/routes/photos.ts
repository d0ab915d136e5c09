import { checkYear, cursorAtEndOf } from '../../fakebook/content/collections/years.ts';
import type { Fakebook } from '../../fakebook/fakebook.ts';
import { NotFound } from '../../fakebook/model/errors.ts';
import { SIZE_NAMES } from '../../platform/images/sizes.ts';
import { render } from '../render/page.ts';
import { cursorOf, fields, optional } from '../request/input.ts';
import { PHOTO_PLACES, placeIn } from '../request/place.ts';
import { viewerOf } from '../request/viewer.ts';
import type { Router } from '../router.ts';
import { sendPhoto } from '../send-photo.ts';
import { viewerZone } from '../time-zone.ts';

const yearQuery = fields({ year: optional });

export function photoRoutes(router: Router, { photos, posts: { collections } }: Fakebook): void {
  router.get('/photos', async (req, res) => {
    const [viewerId, zone, year] = [viewerOf(req), viewerZone(req), checkYear(yearQuery(req.query).year)];
    const cursor = cursorOf(req) ?? (year ? await cursorAtEndOf(year, zone) : undefined);
    const [posts, years] = await Promise.all([
      collections.photos(viewerId, cursor),
      collections.photoYears(viewerId, zone),
    ]);
    render(res, 'photos/index', { posts, years, year });
  });

  for (const kind of PHOTO_PLACES) {
    router.get(`/photos/${kind}/:${kind}/:photo/:size`, async (req, res) => {
      const size = SIZE_NAMES.find((name) => `${name}.webp` === req.params.size);
      if (!size) throw new NotFound();
      const id = String(req.params.photo);
      await sendPhoto(req, res, id, await photos.find(viewerOf(req), placeIn(req, kind), id, size));
    });
  }
}
