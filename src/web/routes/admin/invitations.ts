import type { Fakebook } from '../../../fakebook/fakebook.ts';
import { NotFound } from '../../../fakebook/model/errors.ts';
import type { GroupId } from '../../../fakebook/model/ids.ts';
import { qrSvg } from '../../../platform/text/qr.ts';
import { form, type Handler } from '../../forms.ts';
import { render } from '../../render/page.ts';
import { addressOf } from '../../render/site.ts';
import { fields, optionalId, wholeNumber } from '../../request/input.ts';
import { viewerOf } from '../../request/viewer.ts';
import type { Router } from '../../router.ts';

const invitationForm = fields({ days: wholeNumber, uses: wholeNumber, groupId: optionalId<GroupId>() });

export function invitationRoutes(router: Router, { admin, groups, system }: Fakebook): void {
  const showList: Handler = async (req, res) => {
    const [items, { signup }] = await Promise.all([
      admin.invitations.list(viewerOf(req)),
      system.network.settings(),
    ]);
    const managed = (await groups.reader.mine(viewerOf(req))).filter((group) => group.isStaff);
    render(res, 'admin/invitations', {
      items,
      groups: managed,
      chosen: req.query.group,
      signup,
      isGuide: 'guide' in req.query,
    });
  };

  router.get('/admin/invitations', showList);

  router.post(
    '/admin/invitations',
    form(async (req, res) => {
      res.redirect(
        303,
        `/admin/invitations/${await admin.invitations.create(viewerOf(req), invitationForm(req.body))}`,
      );
    }, showList),
  );

  router.get('/admin/invitations/:code', async (req, res) => {
    const invitation = (await admin.invitations.list(viewerOf(req))).find(
      ({ code }) => code === req.params.code,
    );
    if (!invitation) throw new NotFound();
    const link = addressOf(req, `/join/${invitation.code}`);
    render(res, 'admin/invitation', { invitation, link, qr: await qrSvg(link) });
  });

  router.post('/admin/invitations/:code/revoke', async (req, res) => {
    await admin.invitations.revoke(viewerOf(req), String(req.params.code));
    res.redirect(303, '/admin/invitations');
  });
}
