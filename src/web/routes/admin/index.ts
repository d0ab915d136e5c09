import type { Fakebook } from '../../../fakebook/fakebook.ts';
import { NotFound } from '../../../fakebook/model/errors.ts';
import { sessionOf } from '../../request/viewer.ts';
import type { Router } from '../../router.ts';
import { invitationLinkRoutes } from '../invitations/links.ts';
import { healthRoutes } from './health.ts';
import { memberRoutes } from './members.ts';
import { networkRoutes } from './network.ts';
import { moderationRoutes } from './reports.ts';
import { storageRoutes } from './storage.ts';

export function adminRoutes(router: Router, fakebook: Fakebook): void {
  // `fakebook.admin` checks too. Without this, a malformed form would tell a member that the page exists.
  router.guard('/admin', (req, _res, next) => next(sessionOf(req).isAdmin ? undefined : new NotFound()));
  networkRoutes(router, fakebook);
  invitationLinkRoutes(router, fakebook, '/admin/invitations');
  memberRoutes(router, fakebook);
  moderationRoutes(router, fakebook);
  storageRoutes(router, fakebook);
  healthRoutes(router, fakebook);
}
