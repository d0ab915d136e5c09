import { Router } from 'express';
import type { Fakebook } from '../../../fakebook/fakebook.ts';
import { agendaRoutes } from './agenda.ts';
import { calendarRoutes } from './calendar.ts';
import { eventFormRoutes } from './event-form.ts';
import { eventPageRoutes } from './event-page.ts';

export { calendarFeedRoutes } from './calendar.ts';

/** The pages with a name of their own come before `/events/:post`. */
export const eventRoutes = (fakebook: Fakebook): Router =>
  Router().use(
    agendaRoutes(fakebook),
    calendarRoutes(fakebook),
    eventFormRoutes(fakebook),
    eventPageRoutes(fakebook),
  );
