import type { Request } from 'express';
import type { EventForm } from '../../../fakebook/content/events/form.ts';
import type { Fakebook } from '../../../fakebook/fakebook.ts';
import { Forbidden } from '../../../fakebook/model/errors.ts';
import { isRole } from '../../../fakebook/model/group.ts';
import type { GroupId } from '../../../fakebook/model/ids.ts';
import { repeatLabels } from '../../../fakebook/model/labels.ts';
import { DAY } from '../../../platform/time/units.ts';
import { form, type Handler } from '../../forms.ts';
import { render } from '../../render/page.ts';
import {
  checkbox,
  fields,
  format,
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
import { inviteForm, pageAfterInviting } from './guests.ts';

const eventForm = fields({
  title: text,
  text: optional,
  format,
  place: optional,
  date: text,
  time: optional,
  endDate: optional,
  endTime: optional,
  zone: optional,
  repeat: optional,
  until: optional,
  endless: checkbox,
  capacity: optional.transform((typed) => (typed?.trim() ? wholeNumber.parse(typed) : undefined)),
});
const destinationForm = fields({ audience: optional, group: optionalId<GroupId>(), submission: optional });

const repeats = Object.entries(repeatLabels);

function typedEvent(req: Request): EventForm {
  const { endless, zone, ...typed } = eventForm(req.body);
  return { ...typed, isEndless: endless, zone: zone || viewerZone(req) };
}

export function eventFormRoutes(router: Router, { events, groups }: Fakebook): void {
  const showNew: Handler = async (req, res) => {
    const groupId = targetGroupOf(req);
    const group = groupId && (await groups.reader.get(viewerOf(req), groupId));
    if (group && !isRole(group.standing)) throw new Forbidden({ code: 'group-members-only' });
    const people = await events.guests.candidates(viewerOf(req), groupId);
    render(res, 'events/form', { repeats, group, people, values: { zone: viewerZone(req) } });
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
      const { members, everyone } = inviteForm(req.body);
      const id = await events.create(viewerOf(req), { ...typedEvent(req), ...destination, groupId: group });
      const others = members.filter((member) => member !== viewerOf(req));
      if (others.length === 0 && !everyone) return res.redirect(303, `/events/${id}`);
      res.redirect(
        303,
        pageAfterInviting(id, await events.guests.invite(viewerOf(req), id, others, { everyone })),
      );
    }, showNew),
  );

  router.get('/events/:post/edit', showEditor);

  router.post(
    '/events/:post/edit',
    form(async (req, res) => {
      await events.edit(viewerOf(req), postId(req), typedEvent(req));
      res.redirect(303, `/events/${postId(req)}`);
    }, showEditor),
  );
}
