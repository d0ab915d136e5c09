import { Router } from 'express';
import type { Fakebook } from '../../../fakebook/fakebook.ts';
import { credentialRoutes } from './credentials.ts';
import { deviceRoutes } from './devices.ts';
import { overview } from './overview.ts';
import { passkeyRoutes } from './passkeys.ts';
import { twoStepRoutes } from './two-step.ts';

/** A member's own security settings. */
export function securityRoutes(fakebook: Fakebook): Router {
  return Router()
    .get('/settings/security', overview(fakebook))
    .use(
      credentialRoutes(fakebook),
      deviceRoutes(fakebook),
      passkeyRoutes(fakebook),
      twoStepRoutes(fakebook),
    );
}
