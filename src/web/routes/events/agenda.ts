import { type Request, Router } from 'express';
import { NotFound } from '../../../fakebook/errors.ts';
import type { Fakebook } from '../../../fakebook/fakebook.ts';
import { isRole } from '../../../fakebook/groups/group.ts';
import type { GroupId } from '../../../fakebook/ids.ts';
import { loadTemporal } from '../../../time/zones.ts';
import { cursorOf, fields, optional, optionalId } from '../../input.ts';
import { viewerOf } from '../../middleware/session.ts';
import { render } from '../../render/page.ts';
import { dayIn, write, written } from '../../render/when.ts';
import { viewerZone } from '../../zone.ts';

/** An all-day event starts at midnight in its own zone, which may be over a day from the viewer's. */
const MARGIN_MS = 2 * 24 * 60 * 60 * 1000;

const agendaQuery = fields({ group: optionalId<GroupId>(), month: optional });

export function agendaRoutes({ events: { agenda }, groupReader }: Fakebook): Router {
  const router = Router();

  async function scopeOf(req: Request) {
    const id = agendaQuery(req.query).group;
    const group = id && (await groupReader.get(viewerOf(req), id));
    return { group, canPlan: !group || isRole(group.standing) };
  }

  router.get('/events', async (req, res) => {
    const scope = await scopeOf(req);
    const { items, next } = await agenda.upcoming(viewerOf(req), scope.group?.id, cursorOf(req));
    render(res, 'events/index', {
      ...scope,
      next,
      occasions: items.map((one) => written(one, viewerZone(req))),
    });
  });

  router.get('/events/month', async (req, res) => {
    const zone = viewerZone(req);
    const today = dayIn(zone, Date.now());
    const name = agendaQuery(req.query).month || today.slice(0, 7);
    if (!/^2\d{3}-(0[1-9]|1[0-2])$/.test(name)) throw new NotFound();
    const scope = await scopeOf(req);
    const month = (await loadTemporal()).PlainYearMonth.from(name);
    const [previous, next] = [-1, 1].map((months) => month.add({ months }).toString());
    const [from, until] = [Date.parse(name), Date.parse(String(next))];
    const found = await agenda.between(viewerOf(req), from - MARGIN_MS, until + MARGIN_MS, scope.group?.id);
    const all = found.map((one) => written(one, zone));

    const days = Array.from({ length: month.daysInMonth }, (_, index) => {
      const day = month.toPlainDate({ day: index + 1 }).toString();
      const occasions = all.filter(({ firstDay, lastDay }) => firstDay <= day && day <= lastDay);
      return {
        day,
        number: index + 1,
        heading: write('heading', Date.parse(day)),
        isToday: day === today,
        occasions,
      };
    });
    const cells = [...Array<undefined>(month.toPlainDate({ day: 1 }).dayOfWeek - 1), ...days];
    const weeks = Array.from({ length: Math.ceil(cells.length / 7) }, (_, week) =>
      Array.from({ length: 7 }, (_, weekday) => cells[week * 7 + weekday]),
    );
    render(res, 'events/month', { ...scope, name: write('month', from), previous, next, days, weeks });
  });

  return router;
}
