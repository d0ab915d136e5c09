import { Router } from 'express';
import type { Fakebook } from '../../../fakebook/fakebook.ts';
import { NotFound } from '../../../fakebook/model/errors.ts';
import { sessionOf } from '../../request/viewer.ts';
import { healthRoutes } from './health.ts';
import { invitationRoutes } from './invitations.ts';
import { memberRoutes } from './members.ts';
import { networkRoutes } from './network.ts';
import { moderationRoutes } from './reports.ts';

export function adminRoutes(fakebook: Fakebook): Router {
  // The rules check too. This keeps a malformed form from getting a different answer than a missing page.
  const router = Router().use('/admin', (req, _res, next) =>
    next(sessionOf(req).isAdmin ? undefined : new NotFound()),
  );
  for (const routes of [networkRoutes, invitationRoutes, memberRoutes, moderationRoutes, healthRoutes])
    router.use(routes(fakebook));
  return router;
}
