import { type ActionOnOther, actionsOnOthers } from '../../fakebook/content/groups/rules.ts';
import type { Fakebook } from '../../fakebook/fakebook.ts';
import { NotFound, Refusal } from '../../fakebook/model/errors.ts';
import { GROUP_STANDINGS } from '../../fakebook/model/group.ts';
import type { MemberId } from '../../fakebook/model/ids.ts';
import { form, type Handler } from '../forms.ts';
import { paths } from '../paths.ts';
import { render } from '../render/page.ts';
import { cursorOf, fields, groupId, idList, memberId, searchOf, text } from '../request/input.ts';
import { previousPage } from '../request/previous-page.ts';
import { viewerOf } from '../request/viewer.ts';
import type { Router } from '../router.ts';

const MATCHES_SHOWN = 50;

const inviteForm = fields({ members: idList<MemberId>() });
const levelForm = fields({ level: text });

export function membershipRoutes(router: Router, { groups, profiles, search, system }: Fakebook): void {
  const showInviteForm: Handler = async (req, res) => {
    const query = searchOf(req);
    const [group, candidates] = await Promise.all([
      groups.reader.get(viewerOf(req), groupId(req)),
      query ? search.people.find(viewerOf(req), query, MATCHES_SHOWN) : profiles.contacts(viewerOf(req)),
    ]);
    render(res, 'groups/invite', {
      group,
      query,
      people: await groups.reader.invitable(viewerOf(req), group.id, candidates),
    });
  };

  router.post('/groups/:group/join', async (req, res) => {
    await groups.memberships.join(viewerOf(req), groupId(req));
    res.redirect(303, paths.group(groupId(req)));
  });

  router.post('/groups/:group/leave', async (req, res) => {
    await groups.memberships.leave(viewerOf(req), groupId(req));
    res.redirect(303, '/groups');
  });

  router.post('/groups/:group/level', async (req, res) => {
    await groups.memberships.setLevel(viewerOf(req), groupId(req), levelForm(req.body).level);
    res.redirect(303, paths.group(groupId(req)));
  });

  router.get('/groups/:group/invite', showInviteForm);

  router.post(
    '/groups/:group/invite',
    form(async (req, res) => {
      const { members } = inviteForm(req.body);
      if (members.length === 0) throw new Refusal({ code: 'nobody-chosen' }, 'members');
      for (const id of members) await groups.memberships.act(viewerOf(req), groupId(req), 'invite', id);
      res.redirect(303, `${paths.group(groupId(req))}/people?invited=${members.length}`);
    }, showInviteForm),
  );

  router.get('/groups/:group/people', async (req, res) => {
    const [viewer, id, cursor] = [viewerOf(req), groupId(req), cursorOf(req)];
    const [group, owners, moderators, members] = await Promise.all([
      groups.reader.get(viewer, id),
      groups.reader.people(viewer, id, 'owner'),
      groups.reader.people(viewer, id, 'moderator'),
      groups.reader.people(viewer, id, 'member', cursor),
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
    const listed = await groups.reader.people(viewerOf(req), groupId(req), standing, cursorOf(req));
    render(res, 'groups/people', {
      group: await groups.reader.get(viewerOf(req), groupId(req)),
      people: listed,
      standing,
    });
  });

  router.get('/groups/:group/people/:member/expel', async (req, res) => {
    const [viewerId, id] = [viewerOf(req), memberId(req)];
    const [group, viewer] = await Promise.all([
      groups.managedBy(viewerId, groupId(req)),
      system.people.around(viewerId, [id]),
    ]);
    render(res, 'groups/expel', { group, id, person: viewer.person(id) });
  });

  router.post('/groups/:group/people/:member/expel', async (req, res) => {
    await groups.expel(viewerOf(req), groupId(req), memberId(req));
    res.redirect(303, `${paths.group(groupId(req))}/people/banned`);
  });

  for (const action of Object.keys(actionsOnOthers) as ActionOnOther[]) {
    router.post(`/groups/:group/people/:member/${action}`, async (req, res) => {
      await groups.memberships.act(viewerOf(req), groupId(req), action, memberId(req));
      res.redirect(303, previousPage(req) ?? `${paths.group(groupId(req))}/people`);
    });
  }
}
