import type { Fakebook } from '../../../fakebook/fakebook.ts';
import { Forbidden } from '../../../fakebook/model/errors.ts';
import { isRole } from '../../../fakebook/model/group.ts';
import type { GroupId } from '../../../fakebook/model/ids.ts';
import { repeatLabels } from '../../../fakebook/model/labels.ts';
import { DAY } from '../../../platform/time/units.ts';
import { form, type Handler } from '../../forms.ts';
import { render } from '../../render/page.ts';
import {
  fields,
  optional,
  optionalId,
  postId,
  targetGroupOf,
  text,
  wholeNumber,
} from '../../request/input.ts';
import { viewerOf } from '../../request/viewer.ts';
import type { Router } from '../../router.ts';
import { viewerZone } from '../../time-zone.ts';

const eventForm = fields({
  title: text,
  text: optional,
  place: optional,
  date: text,
  time: optional,
  endDate: optional,
  endTime: optional,
  zone: optional,
  repeat: optional,
  until: optional,
  capacity: optional.transform((typed) => (typed?.trim() ? wholeNumber.parse(typed) : undefined)),
});
const destinationForm = fields({ audience: optional, group: optionalId<GroupId>(), submission: optional });

const repeats = Object.entries(repeatLabels);

export function eventFormRoutes(router: Router, { events, groups }: Fakebook): void {
  const showNew: Handler = async (req, res) => {
    const groupId = targetGroupOf(req);
    const group = groupId && (await groups.reader.get(viewerOf(req), groupId));
    if (group && !isRole(group.standing)) throw new Forbidden({ code: 'group-members-only' });
    render(res, 'events/form', { repeats, group, values: { zone: viewerZone(req) } });
  };

  const showEditor: Handler = async (req, res) => {
    const { post } = await events.agenda.get(viewerOf(req), postId(req));
    if (!post.canEdit) throw new Forbidden({ code: 'not-host' });
    const { schedule } = post.event;
    // An end date that the times imply is left empty, so that it follows the start date when that is moved.
    const isOvernight = schedule.time && schedule.endTime && schedule.endTime <= schedule.time;
    const days = (Date.parse(schedule.endDate) - Date.parse(schedule.date)) / DAY;
    const endDate = days === (isOvernight ? 1 : 0) ? '' : schedule.endDate;
    const values = { ...post.event, ...schedule, endDate, text: post.text };
    render(res, 'events/form', { repeats, post, values });
  };

  router.get('/events/new', showNew);

  router.post(
    '/events',
    form(async (req, res) => {
      const { group, ...destination } = destinationForm(req.body);
      const typed = eventForm(req.body);
      const zone = typed.zone || viewerZone(req);
      res.redirect(
        303,
        `/events/${await events.create(viewerOf(req), { ...typed, ...destination, zone, groupId: group })}`,
      );
    }, showNew),
  );

  router.get('/events/:post/edit', showEditor);

  router.post(
    '/events/:post/edit',
    form(async (req, res) => {
      const typed = eventForm(req.body);
      await events.edit(viewerOf(req), postId(req), { ...typed, zone: typed.zone || viewerZone(req) });
      res.redirect(303, `/events/${postId(req)}`);
    }, showEditor),
  );
}
