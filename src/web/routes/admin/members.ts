import { Router } from 'express';
import { Forbidden } from '../../../fakebook/errors.ts';
import type { Fakebook } from '../../../fakebook/fakebook.ts';
import { refusals } from '../../../wording/refusals.ts';
import { cursorOf, fields, memberId, optional } from '../../input.ts';
import { viewerOf } from '../../middleware/session.ts';
import { render } from '../../render/page.ts';
import { addressOf } from '../../site.ts';

const searchQuery = fields({ q: optional });

const CHANGES = {
  suspend: 'suspended',
  restore: 'restored',
  remove: 'removed',
  promote: 'promoted',
  demote: 'demoted',
} as const;

export function memberRoutes({ administration, mailer }: Fakebook): Router {
  const router = Router();

  router.get('/admin/members', async (req, res) => {
    const { q: query } = searchQuery(req.query);
    render(res, 'admin/members', {
      query,
      members: await administration.members(viewerOf(req), query, cursorOf(req)),
    });
  });

  router.get('/admin/members/:member', async (req, res) => {
    render(res, 'admin/member', {
      member: await administration.member(viewerOf(req), memberId(req)),
      hasMail: mailer.isOn,
    });
  });

  router.get('/admin/members/:member/remove', async (req, res) => {
    render(res, 'admin/remove', { member: await administration.member(viewerOf(req), memberId(req)) });
  });

  for (const [action, change] of Object.entries(CHANGES)) {
    router.post(`/admin/members/:member/${action}`, async (req, res) => {
      await administration.change(viewerOf(req), memberId(req), change);
      if (memberId(req) === viewerOf(req)) res.redirect(303, '/');
      else res.redirect(303, change === 'removed' ? '/admin/members' : `/admin/members/${memberId(req)}`);
    });
  }

  // The link is in the answer itself: after a redirect it would be in the browser's history and a proxy's log.
  router.post('/admin/members/:member/reset', async (req, res) => {
    if (mailer.isOn) throw new Forbidden(refusals.resetByMail);
    const link = addressOf(req, await administration.resetLink(viewerOf(req), memberId(req)));
    render(res, 'admin/reset', { member: await administration.member(viewerOf(req), memberId(req)), link });
  });

  return router;
}
