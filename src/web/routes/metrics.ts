import { createHash, timingSafeEqual } from 'node:crypto';
import { Router } from 'express';
import { NotFound } from '../../fakebook/model/errors.ts';
import type { Metrics } from '../metrics.ts';
import { sessionIn } from '../request/viewer.ts';

const digestOf = (text: string): Buffer => createHash('sha256').update(text).digest();

/** For an admin, or for a scraper that has the token. */
export function metricsRoutes(metrics: Metrics, token: string | undefined): Router {
  return Router().get('/metrics', async (req, res) => {
    const hasToken =
      token && timingSafeEqual(digestOf(req.get('Authorization') ?? ''), digestOf(`Bearer ${token}`));
    if (!hasToken && !sessionIn(req)?.isAdmin) throw new NotFound();
    res.type('text/plain; version=0.0.4').send(await metrics.text());
  });
}
