import { Router } from 'express';
import type { Fakebook } from '../../../fakebook/fakebook.ts';
import { NotFound } from '../../../fakebook/model/errors.ts';
import type { GroupId } from '../../../fakebook/model/ids.ts';
import { qrSvg } from '../../../platform/text/qr.ts';
import { form, type Handler } from '../../forms.ts';
import { render } from '../../render/page.ts';
import { addressOf } from '../../render/site.ts';
import { fields, optionalId, wholeNumber } from '../../request/input.ts';
import { viewerOf } from '../../request/viewer.ts';

const invitationForm = fields({ days: wholeNumber, uses: wholeNumber, groupId: optionalId<GroupId>() });

export function invitationRoutes(fakebook: Fakebook): Router {
  const { invitations } = fakebook.admin;
  const { network } = fakebook.system;
  const { reader: groupReader } = fakebook.groups;
  const router = Router();

  const showList: Handler = async (req, res) => {
    const [items, { signup }] = await Promise.all([invitations.list(viewerOf(req)), network.settings()]);
    const groups = (await groupReader.mine(viewerOf(req))).filter((group) => group.isStaff);
    render(res, 'admin/invitations', {
      items,
      groups,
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
        `/admin/invitations/${await invitations.create(viewerOf(req), invitationForm(req.body))}`,
      );
    }, showList),
  );

  router.get('/admin/invitations/:code', async (req, res) => {
    const invitation = (await invitations.list(viewerOf(req))).find(({ code }) => code === req.params.code);
    if (!invitation) throw new NotFound();
    const link = addressOf(req, `/join/${invitation.code}`);
    render(res, 'admin/invitation', { invitation, link, qr: await qrSvg(link) });
  });

  router.post('/admin/invitations/:code/revoke', async (req, res) => {
    await invitations.revoke(viewerOf(req), req.params.code);
    res.redirect(303, '/admin/invitations');
  });

  return router;
}
