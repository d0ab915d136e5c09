import { Router } from 'express';
import { NotFound, Refusal } from '../../fakebook/errors.ts';
import type { Fakebook } from '../../fakebook/fakebook.ts';
import { GROUP_STANDINGS } from '../../fakebook/groups/group.ts';
import { type ActionOnOther, actionsOnOthers } from '../../fakebook/groups/rules.ts';
import type { MemberId } from '../../fakebook/ids.ts';
import { refusals } from '../../wording/refusals.ts';
import { form, type Handler } from '../forms.ts';
import { previousPage } from '../going-back.ts';
import { cursorOf, fields, groupId, idList, memberId, searchOf, text } from '../input.ts';
import { viewerOf } from '../middleware/session.ts';
import { paths } from '../paths.ts';
import { render } from '../render/page.ts';

const MATCHES_SHOWN = 50;

const inviteForm = fields({ members: idList<MemberId>() });
const levelForm = fields({ level: text });

export function membershipRoutes({
  memberships,
  groups,
  groupReader,
  people,
  profiles,
  peopleSearch,
}: Fakebook): Router {
  const router = Router();

  const showInviting: Handler = async (req, res) => {
    const query = searchOf(req);
    const [group, candidates] = await Promise.all([
      groupReader.get(viewerOf(req), groupId(req)),
      query ? peopleSearch.find(viewerOf(req), query, MATCHES_SHOWN) : profiles.allFriends(viewerOf(req)),
    ]);
    render(res, 'groups/invite', {
      group,
      query,
      people: await groupReader.invitable(viewerOf(req), group.id, candidates),
    });
  };

  router.post('/groups/:group/join', async (req, res) => {
    await memberships.join(viewerOf(req), groupId(req));
    res.redirect(303, paths.group(groupId(req)));
  });

  router.post('/groups/:group/leave', async (req, res) => {
    await memberships.leave(viewerOf(req), groupId(req));
    res.redirect(303, '/groups');
  });

  router.post('/groups/:group/level', async (req, res) => {
    await memberships.setLevel(viewerOf(req), groupId(req), levelForm(req.body).level);
    res.redirect(303, paths.group(groupId(req)));
  });

  router.get('/groups/:group/invite', showInviting);

  router.post(
    '/groups/:group/invite',
    form(async (req, res) => {
      const { members } = inviteForm(req.body);
      if (members.length === 0) throw new Refusal(refusals.nobodyChosen, 'members');
      for (const id of members) await memberships.act(viewerOf(req), groupId(req), 'invite', id);
      res.redirect(303, `${paths.group(groupId(req))}/people?invited=${members.length}`);
    }, showInviting),
  );

  router.get('/groups/:group/people', async (req, res) => {
    const [viewer, id, cursor] = [viewerOf(req), groupId(req), cursorOf(req)];
    const [group, owners, moderators, members] = await Promise.all([
      groupReader.get(viewer, id),
      groupReader.people(viewer, id, 'owner'),
      groupReader.people(viewer, id, 'moderator'),
      groupReader.people(viewer, id, 'member', cursor),
    ]);
    const items = cursor ? members.items : [...owners.items, ...moderators.items, ...members.items];
    render(res, 'groups/people', {
      group,
      people: { ...members, items },
      standing: 'member',
      hasInvited: 'invited' in req.query,
    });
  });

  router.get('/groups/:group/people/:standing', async (req, res) => {
    const standing = GROUP_STANDINGS.find((known) => known === req.params.standing);
    if (!standing) throw new NotFound();
    const listed = await groupReader.people(viewerOf(req), groupId(req), standing, cursorOf(req));
    render(res, 'groups/people', {
      group: await groupReader.get(viewerOf(req), groupId(req)),
      people: listed,
      standing,
    });
  });

  router.get('/groups/:group/people/:member/expel', async (req, res) => {
    const [viewer, id] = [viewerOf(req), memberId(req)];
    const [group, circle] = await Promise.all([
      groups.managedBy(viewer, groupId(req)),
      people.around(viewer, [id]),
    ]);
    render(res, 'groups/expel', { group, id, person: circle.person(id) });
  });

  router.post('/groups/:group/people/:member/expel', async (req, res) => {
    await groups.expel(viewerOf(req), groupId(req), memberId(req));
    res.redirect(303, `${paths.group(groupId(req))}/people/banned`);
  });

  for (const action of Object.keys(actionsOnOthers) as ActionOnOther[]) {
    router.post(`/groups/:group/people/:member/${action}`, async (req, res) => {
      await memberships.act(viewerOf(req), groupId(req), action, memberId(req));
      res.redirect(303, previousPage(req) ?? `${paths.group(groupId(req))}/people`);
    });
  }

  return router;
}
