import { Router } from 'express';
import { NotFound } from '../../../fakebook/errors.ts';
import type { Fakebook } from '../../../fakebook/fakebook.ts';
import type { GroupId } from '../../../fakebook/ids.ts';
import { qrSvg } from '../../../text/qr.ts';
import { form, type Handler } from '../../forms.ts';
import { fields, optionalId, wholeNumber } from '../../input.ts';
import { viewerOf } from '../../middleware/session.ts';
import { render } from '../../render/page.ts';
import { addressOf } from '../../site.ts';

const invitationForm = fields({ days: wholeNumber, uses: wholeNumber, groupId: optionalId<GroupId>() });

export function invitationRoutes({ invitations, network, groupReader }: Fakebook): Router {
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
