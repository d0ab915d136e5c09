import type { Request, Response } from 'express';
import { type Occurrence, occurrencesOf } from '../../../fakebook/content/events/agenda.ts';
import { toICalendar } from '../../../fakebook/content/events/icalendar.ts';
import type { Fakebook } from '../../../fakebook/fakebook.ts';
import { DAY } from '../../../platform/time/units.ts';
import { PageContext, render } from '../../render/page.ts';
import { addressOf } from '../../render/site.ts';
import { postId } from '../../request/input.ts';
import { viewerOf } from '../../request/viewer.ts';
import type { Router } from '../../router.ts';

const KEPT_AFTER_MS = 90 * DAY;

async function sendCalendar(req: Request, res: Response, occurrences: Occurrence[]): Promise<void> {
  const body = await toICalendar(new PageContext(req, res).networkName, addressOf(req, ''), occurrences);
  res.set('Cache-Control', 'private, no-store').type('text/calendar').send(body);
}

export function calendarRoutes(router: Router, { events: { agenda, subscriptions } }: Fakebook): void {
  router.get('/events/subscription', async (req, res) => {
    render(res, 'events/subscription', { isOn: await subscriptions.has(viewerOf(req)) });
  });

  // No redirect: only this answer knows the token.
  router.post('/events/subscription', async (req, res) => {
    const link = addressOf(req, `/calendar/${await subscriptions.start(viewerOf(req))}/events.ics`);
    render(res.set('Cache-Control', 'no-store'), 'events/subscription', { isOn: true, link });
  });

  router.post('/events/subscription/revoke', async (req, res) => {
    await subscriptions.revoke(viewerOf(req));
    res.redirect(303, '/events/subscription');
  });

  router.get('/events/:post/event.ics', async (req, res) => {
    const { post } = await agenda.get(viewerOf(req), postId(req));
    await sendCalendar(req, res.attachment(`event-${post.id}.ics`), occurrencesOf(post));
  });
}

/** For calendar apps, which have a token and no session. */
export function calendarFeedRoutes(router: Router, { events: { agenda, subscriptions } }: Fakebook): void {
  router.get('/calendar/:token/events.ics', async (req, res) => {
    const memberId = await subscriptions.memberFor(String(req.params.token));
    const all = await agenda.between(memberId, Date.now() - KEPT_AFTER_MS, Infinity);
    await sendCalendar(
      req,
      res,
      all.filter(({ isCancelled, answer }) => !isCancelled && answer !== 'no'),
    );
  });
}
