import { Router } from 'express';
import type { Fakebook } from '../../fakebook/fakebook.ts';

export function healthRoutes(fakebook: Fakebook): Router {
  const router = Router();

  router.get('/healthz', (_req, res) => res.type('text').send('ok\n'));

  router.get('/readyz', (_req, res) =>
    fakebook.ping().then(
      () => res.type('text').send('ok\n'),
      () => res.status(503).type('text').send('Redis does not answer\n'),
    ),
  );

  return router;
}
