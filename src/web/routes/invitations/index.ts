import type { Fakebook } from '../../../fakebook/fakebook.ts';
import { NotFound } from '../../../fakebook/model/errors.ts';
import { sessionOf } from '../../request/viewer.ts';
import type { Router } from '../../router.ts';
import { invitationLinkRoutes } from './links.ts';
import { invitationListRoutes } from './lists.ts';

export function invitationRoutes(router: Router, fakebook: Fakebook): void {
  router.guard('/invitations', async (req, _res, next) => {
    const mayInvite = sessionOf(req).isAdmin || (await fakebook.system.network.settings()).membersMayInvite;
    next(mayInvite ? undefined : new NotFound());
  });
  invitationListRoutes(router, fakebook);
  invitationLinkRoutes(router, fakebook, '/invitations');
}
