import type { Request } from 'express';
import { z } from 'zod';
import { occurrencesOf } from '../../../fakebook/content/events/agenda.ts';
import { PAGE_WINDOW } from '../../../fakebook/content/posts/reader.ts';
import type { Fakebook } from '../../../fakebook/fakebook.ts';
import { Forbidden } from '../../../fakebook/model/errors.ts';
import type { MemberId } from '../../../fakebook/model/ids.ts';
import { answerLabels } from '../../../fakebook/model/labels.ts';
import { form, type Handler } from '../../forms.ts';
import { paths } from '../../paths.ts';
import { answerWithCard } from '../../render/card.ts';
import { formatOccurrence, repeatsOf } from '../../render/event-times.ts';
import { render } from '../../render/page.ts';
import { checkbox, fields, idList, optional, postId, text, wholeNumber } from '../../request/input.ts';
import { viewerOf } from '../../request/viewer.ts';
import type { Router } from '../../router.ts';
import { viewerZone } from '../../time-zone.ts';

const DATES_BEFORE = 1;
const DATES_AFTER = 5;

const dateField = fields({ date: optional });
const answerForm = fields({ answer: text, dates: z.enum(['one', 'all']).optional(), onCard: checkbox });
const outcomeQuery = fields({
  invited: wholeNumber.optional(),
  leftOut: idList<MemberId>(),
  messaged: checkbox,
});

const dayOf = (req: Request): string | undefined => dateField(req.body ?? req.query).date;
const pageOf = (req: Request): string => paths.withQuery(`/events/${postId(req)}`, { date: dayOf(req) });

export function eventPageRoutes(router: Router, { events, posts }: Fakebook): void {
  const showEvent: Handler = async (req, res) => {
    const zone = viewerZone(req);
    const occurrence = formatOccurrence(
      await events.agenda.get(viewerOf(req), postId(req), dayOf(req)),
      zone,
    );
    const { schedule, dates } = occurrence.post.event;
    const index = Math.max(0, dates.indexOf(occurrence.date));
    const whenInEventZone = formatOccurrence(occurrence, schedule.zone).when;
    const { leftOut, ...outcome } = outcomeQuery(req.query);
    render(res, 'events/show', {
      ...occurrence,
      answerLabels,
      outcome: {
        ...outcome,
        hasLeftOut: leftOut.length > 0,
        leftOut: await events.guests.names(viewerOf(req), leftOut),
      },
      whenInEventZone: whenInEventZone === occurrence.when ? undefined : whenInEventZone,
      repeats: repeatsOf(occurrence.post.event),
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
      const { answer, dates, onCard } = answerForm(req.body);
      if (dates === 'all') await events.answerAll(viewerOf(req), postId(req), answer);
      else await events.answer(viewerOf(req), postId(req), answer, dayOf(req));
      if (onCard) await answerWithCard(posts.reader, req, res);
      else res.redirect(303, pageOf(req));
    }, showEvent),
  );

  router.post(
    '/events/:post/answer/withdraw',
    form(async (req, res) => {
      await events.withdraw(viewerOf(req), postId(req), dayOf(req));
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
