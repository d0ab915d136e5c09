import type { Request } from 'express';
import { occurrencesOf } from '../../../fakebook/content/events/agenda.ts';
import { PAGE_WINDOW } from '../../../fakebook/content/posts/reader.ts';
import type { Fakebook } from '../../../fakebook/fakebook.ts';
import { Forbidden } from '../../../fakebook/model/errors.ts';
import { answerLabels, repeatLabels } from '../../../fakebook/model/labels.ts';
import { form, type Handler } from '../../forms.ts';
import { paths } from '../../paths.ts';
import { formatOccurrence } from '../../render/event-times.ts';
import { render } from '../../render/page.ts';
import { fields, optional, postId, text } from '../../request/input.ts';
import { viewerOf } from '../../request/viewer.ts';
import type { Router } from '../../router.ts';
import { viewerZone } from '../../time-zone.ts';

const DATES_BEFORE = 1;
const DATES_AFTER = 5;

const dateField = fields({ date: optional });
const answerForm = fields({ answer: text });

const dayOf = (req: Request): string | undefined => dateField(req.body ?? req.query).date;
const pageOf = (req: Request): string => paths.withQuery(`/events/${postId(req)}`, { date: dayOf(req) });

export function eventPageRoutes(router: Router, { events }: Fakebook): void {
  const showEvent: Handler = async (req, res) => {
    const zone = viewerZone(req);
    const occurrence = formatOccurrence(
      await events.agenda.get(viewerOf(req), postId(req), dayOf(req)),
      zone,
    );
    const { schedule, dates } = occurrence.post.event;
    const index = dates.indexOf(occurrence.date);
    const whenInEventZone = formatOccurrence(occurrence, schedule.zone).when;
    render(res, 'events/show', {
      ...occurrence,
      answerLabels,
      whenInEventZone: whenInEventZone === occurrence.when ? undefined : whenInEventZone,
      repeats: dates.length > 1 ? repeatLabels[schedule.repeat] : undefined,
      nearby: occurrencesOf(occurrence.post)
        .slice(Math.max(0, index - DATES_BEFORE), index + DATES_AFTER + 1)
        .map((one) => formatOccurrence(one, zone)),
      shown: { ...PAGE_WINDOW, isOpen: true },
    });
  };

  router.get('/events/:post', showEvent);

  router.post(
    '/events/:post/answer',
    form(async (req, res) => {
      await events.answer(viewerOf(req), postId(req), answerForm(req.body).answer, dayOf(req));
      res.redirect(303, pageOf(req));
    }, showEvent),
  );

  router.get('/events/:post/cancel', async (req, res) => {
    const occurrence = await events.agenda.get(viewerOf(req), postId(req), dayOf(req));
    if (!occurrence.post.canDelete) throw new Forbidden({ code: 'not-host' });
    render(res, 'events/cancel', {
      ...formatOccurrence(occurrence, viewerZone(req)),
      isOneDate: Boolean(dayOf(req)),
    });
  });

  for (const action of ['cancel', 'restore']) {
    router.post(`/events/:post/${action}`, async (req, res) => {
      await events.setCancelled(viewerOf(req), postId(req), action === 'cancel', dayOf(req));
      res.redirect(303, pageOf(req));
    });
  }
}
