import type { Fakebook } from '../../fakebook/fakebook.ts';
import type { Router } from '../router.ts';

/** For whatever watches the process: a load balancer, or Docker. */
export function probeRoutes(router: Router, fakebook: Fakebook): void {
  router.get('/healthz', (_req, res) => res.type('text').send('ok\n'));

  router.get('/readyz', (_req, res) =>
    fakebook.ping().then(
      () => res.type('text').send('ok\n'),
      () => res.status(503).type('text').send('Redis does not answer\n'),
    ),
  );
}
