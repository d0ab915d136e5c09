import { createHash, timingSafeEqual } from 'node:crypto';
import { NotFound } from '../../fakebook/model/errors.ts';
import type { Metrics } from '../metrics.ts';
import { sessionIn } from '../request/viewer.ts';
import type { Router } from '../router.ts';

const digestOf = (text: string): Buffer => createHash('sha256').update(text).digest();

/** For an admin, or for a scraper that has the token. */
export function metricsRoutes(router: Router, metrics: Metrics, token: string | undefined): void {
  router.get('/metrics', async (req, res) => {
    const hasToken =
      token && timingSafeEqual(digestOf(req.get('Authorization') ?? ''), digestOf(`Bearer ${token}`));
    if (!hasToken && !sessionIn(req)?.isAdmin) throw new NotFound();
    res.type('text/plain; version=0.0.4').send(await metrics.text());
  });
}
