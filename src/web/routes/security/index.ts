import type { Fakebook } from '../../../fakebook/fakebook.ts';
import type { Router } from '../../router.ts';
import { credentialRoutes } from './credentials.ts';
import { deviceLinkRoutes } from './device-links.ts';
import { deviceRoutes } from './devices.ts';
import { overview } from './overview.ts';
import { passkeyRoutes } from './passkeys.ts';
import { providerRoutes } from './single-sign-on.ts';
import { tokenRoutes } from './tokens.ts';
import { twoStepRoutes } from './two-step.ts';

/** A member's own security settings. */
export function securityRoutes(router: Router, fakebook: Fakebook): void {
  router.get('/settings/security', overview(fakebook));
  credentialRoutes(router, fakebook);
  deviceRoutes(router, fakebook);
  deviceLinkRoutes(router, fakebook);
  passkeyRoutes(router, fakebook);
  tokenRoutes(router, fakebook);
  providerRoutes(router, fakebook);
  twoStepRoutes(router, fakebook);
}
