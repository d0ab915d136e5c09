import { Router } from 'express';
import type { Fakebook } from '../../../fakebook/fakebook.ts';
import { unsubscribeRoutes } from './unsubscribe.ts';
import { webAppRoutes } from './web-app.ts';

export { alertRoutes } from './settings.ts';

/** Those that need no login. */
export function openAlertRoutes(fakebook: Fakebook): Router {
  return Router().use(unsubscribeRoutes(fakebook), webAppRoutes());
}
