import type { Fakebook } from '../../../fakebook/fakebook.ts';
import type { Router } from '../../router.ts';
import { agendaRoutes } from './agenda.ts';
import { calendarRoutes } from './calendar.ts';
import { eventFormRoutes } from './event-form.ts';
import { eventPageRoutes } from './event-page.ts';
import { guestRoutes } from './guests.ts';

export { calendarFeedRoutes } from './calendar.ts';

/** Fixed paths such as `/events/new` must come before `/events/:post`. */
export function eventRoutes(router: Router, fakebook: Fakebook): void {
  agendaRoutes(router, fakebook);
  calendarRoutes(router, fakebook);
  eventFormRoutes(router, fakebook);
  eventPageRoutes(router, fakebook);
  guestRoutes(router, fakebook);
}
