import type { Fakebook } from '../../../fakebook/fakebook.ts';
import type { Router } from '../../router.ts';
import { unsubscribeRoutes } from './unsubscribe.ts';
import { webAppRoutes } from './web-app.ts';

export { alertRoutes } from './settings.ts';

/** The routes of alerts that need no login. */
export function openAlertRoutes(router: Router, fakebook: Fakebook): void {
  unsubscribeRoutes(router, fakebook);
  webAppRoutes(router, fakebook);
}
