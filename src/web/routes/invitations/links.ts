import type { Fakebook } from '../../../fakebook/fakebook.ts';
import { NotFound } from '../../../fakebook/model/errors.ts';
import type { GroupId } from '../../../fakebook/model/ids.ts';
import type { OwnInvitation } from '../../../fakebook/model/invitation.ts';
import { qrSvg } from '../../../platform/text/qr.ts';
import { form, type Handler } from '../../forms.ts';
import { render } from '../../render/page.ts';
import { addressOf } from '../../render/site.ts';
import { fields, optionalId, wholeNumber } from '../../request/input.ts';
import { viewerOf } from '../../request/viewer.ts';
import type { Router } from '../../router.ts';

const invitationForm = fields({ days: wholeNumber, uses: wholeNumber, groupId: optionalId<GroupId>() });

/** The invitations of a list count as one. */
function withListsJoined(invitations: OwnInvitation[]): OwnInvitation[] {
  const rows = new Map<string, OwnInvitation>();
  for (const invitation of invitations) {
    const key = invitation.listId ?? invitation.code;
    rows.set(key, { ...invitation, usesLeft: invitation.usesLeft + (rows.get(key)?.usesLeft ?? 0) });
  }
  return [...rows.values()];
}

/** The same pages are a tab of the admin's, and stand alone for members. */
export function invitationLinkRoutes(
  router: Router,
  { admin, groups, system }: Fakebook,
  base: '/invitations' | '/admin/invitations',
): void {
  const showAll: Handler = async (req, res) => {
    const [invitations, mine] = await Promise.all([
      admin.invitations.list(viewerOf(req)),
      groups.reader.mine(viewerOf(req)),
    ]);
    const others = new Set(
      invitations.map(({ inviterId }) => inviterId).filter((id) => id !== viewerOf(req)),
    );
    render(res, 'invitations/index', {
      base,
      items: withListsJoined(invitations),
      makers: await system.people.evenIfHidden([...others]),
      groups: mine.filter((group) => group.isStaff),
      chosen: req.query.group,
      isGuide: 'guide' in req.query,
    });
  };

  router.get(base, showAll);

  router.post(
    base,
    form(async (req, res) => {
      res.redirect(303, `${base}/${await admin.invitations.create(viewerOf(req), invitationForm(req.body))}`);
    }, showAll),
  );

  router.get(`${base}/:code`, async (req, res) => {
    const invitation = (await admin.invitations.list(viewerOf(req))).find(
      ({ code }) => code === req.params.code,
    );
    if (!invitation) throw new NotFound();
    const link = addressOf(req, `/join/${invitation.code}`);
    render(res, 'invitations/show', { base, invitation, link, qr: await qrSvg(link) });
  });

  router.post(`${base}/:code/revoke`, async (req, res) => {
    await admin.invitations.revoke(viewerOf(req), String(req.params.code));
    res.redirect(303, base);
  });
}
