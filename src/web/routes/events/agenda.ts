import type { Request } from 'express';
import type { Fakebook } from '../../../fakebook/fakebook.ts';
import { NotFound } from '../../../fakebook/model/errors.ts';
import { isRole } from '../../../fakebook/model/group.ts';
import type { GroupId } from '../../../fakebook/model/ids.ts';
import { DAY } from '../../../platform/time/units.ts';
import { dayIn, formatOccurrence, repeatsOf } from '../../render/event-times.ts';
import { layOutMonth } from '../../render/month.ts';
import { render } from '../../render/page.ts';
import { cursorOf, fields, optional, optionalId } from '../../request/input.ts';
import { viewerOf } from '../../request/viewer.ts';
import type { Router } from '../../router.ts';
import { viewerZone } from '../../time-zone.ts';

/** An all-day event starts at midnight in its own zone, which may be over a day from the viewer's. */
const MARGIN_MS = 2 * DAY;

const agendaQuery = fields({ group: optionalId<GroupId>(), month: optional });

function spanAround(month: string): [from: number, until: number] {
  const start = new Date(month);
  return [start.getTime() - MARGIN_MS, Date.UTC(start.getUTCFullYear(), start.getUTCMonth() + 1) + MARGIN_MS];
}

export function agendaRoutes(router: Router, { events, groups }: Fakebook): void {
  async function scopeOf(req: Request) {
    const id = agendaQuery(req.query).group;
    const group = id && (await groups.reader.get(viewerOf(req), id));
    return { group, canPlan: !group || isRole(group.standing) };
  }

  router.get('/events', async (req, res) => {
    const scope = await scopeOf(req);
    const { items, next } = await events.agenda.nextOfEach(viewerOf(req), scope.group?.id, cursorOf(req));
    render(res, 'events/index', {
      ...scope,
      next,
      occurrences: items.map((one) => ({
        ...formatOccurrence(one, viewerZone(req)),
        repeats: repeatsOf(one.post.event),
      })),
    });
  });

  router.get('/events/month', async (req, res) => {
    const zone = viewerZone(req);
    const month = agendaQuery(req.query).month || dayIn(zone, Date.now()).slice(0, 7);
    if (!/^2\d{3}-(0[1-9]|1[0-2])$/.test(month)) throw new NotFound();
    const scope = await scopeOf(req);
    const found = await events.agenda.between(viewerOf(req), ...spanAround(month), scope.group?.id);
    render(res, 'events/month', { ...scope, ...(await layOutMonth(month, found, zone)) });
  });
}
