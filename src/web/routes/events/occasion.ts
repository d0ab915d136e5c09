import { type Request, Router } from 'express';
import { Forbidden } from '../../../fakebook/errors.ts';
import { occasionsOf } from '../../../fakebook/events/agenda.ts';
import type { Fakebook } from '../../../fakebook/fakebook.ts';
import { PAGE_WINDOW } from '../../../fakebook/posts/reader.ts';
import { answerLabels, eventRefusals, repeatLabels } from '../../../wording/events.ts';
import { form, type Handler } from '../../forms.ts';
import { fields, optional, postId, text } from '../../input.ts';
import { viewerOf } from '../../middleware/session.ts';
import { paths } from '../../paths.ts';
import { render } from '../../render/page.ts';
import { written } from '../../render/when.ts';
import { viewerZone } from '../../zone.ts';

const DATES_BEFORE = 1;
const DATES_AFTER = 5;

const dateField = fields({ date: optional });
const answerForm = fields({ answer: text });

const dayOf = (req: Request): string | undefined => dateField(req.body ?? req.query).date;
const pageOf = (req: Request): string => paths.withQuery(`/events/${postId(req)}`, { date: dayOf(req) });

export function occasionRoutes({ events }: Fakebook): Router {
  const router = Router();

  const showEvent: Handler = async (req, res) => {
    const zone = viewerZone(req);
    const occasion = written(await events.agenda.get(viewerOf(req), postId(req), dayOf(req)), zone);
    const { schedule, dates } = occasion.post.event;
    const index = dates.indexOf(occasion.date);
    const atHome = written(occasion, schedule.zone).when;
    render(res, 'events/show', {
      ...occasion,
      answerLabels,
      atHome: atHome === occasion.when ? undefined : atHome,
      repeats: dates.length > 1 && repeatLabels[schedule.repeat],
      nearby: occasionsOf(occasion.post)
        .slice(Math.max(0, index - DATES_BEFORE), index + DATES_AFTER + 1)
        .map((one) => written(one, zone)),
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
    const occasion = await events.agenda.get(viewerOf(req), postId(req), dayOf(req));
    if (!occasion.post.canDelete) throw new Forbidden(eventRefusals.notHost);
    render(res, 'events/cancel', { ...written(occasion, viewerZone(req)), isOneDate: Boolean(dayOf(req)) });
  });

  for (const action of ['cancel', 'restore']) {
    router.post(`/events/:post/${action}`, async (req, res) => {
      await events.setCancelled(viewerOf(req), postId(req), action === 'cancel', dayOf(req));
      res.redirect(303, pageOf(req));
    });
  }

  return router;
}
