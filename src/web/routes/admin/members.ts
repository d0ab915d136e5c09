import type { Fakebook } from '../../../fakebook/fakebook.ts';
import type { AdminChange } from '../../../fakebook/operations/admin/administration.ts';
import { form, type Handler } from '../../forms.ts';
import { render } from '../../render/page.ts';
import { addressOf } from '../../render/site.ts';
import { confirmationOf } from '../../request/confirmation.ts';
import { cursorOf, memberId, searchOf } from '../../request/input.ts';
import { viewerOf } from '../../request/viewer.ts';
import type { Router } from '../../router.ts';
import { limitForm } from './storage.ts';

export function memberRoutes(router: Router, { accounts, admin, system }: Fakebook): void {
  const changing =
    (change: AdminChange): Handler =>
    async (req, res) => {
      await admin.change(viewerOf(req), memberId(req), change);
      if (memberId(req) === viewerOf(req)) res.redirect(303, '/');
      else res.redirect(303, change === 'removed' ? '/admin/members' : `/admin/members/${memberId(req)}`);
    };

  // The link is in the answer itself: after a redirect it would be in the browser's history and a proxy's log.
  const makeResetLink: Handler = async (req, res) => {
    const link = addressOf(req, await admin.resetLink(viewerOf(req), memberId(req)));
    render(res, 'admin/reset', { member: await admin.member(viewerOf(req), memberId(req)), link });
  };

  router.get('/admin/members', async (req, res) => {
    const query = searchOf(req);
    render(res, 'admin/members', {
      query,
      members: await admin.members(viewerOf(req), query, cursorOf(req)),
    });
  });

  const showMember: Handler = async (req, res) => {
    const [member, storage] = await Promise.all([
      admin.member(viewerOf(req), memberId(req)),
      admin.storage.of(viewerOf(req), memberId(req)),
    ]);
    render(res, 'admin/member', { member, storage, hasMail: system.mailer.isOn });
  };

  router.get('/admin/members/:member', showMember);

  router.post(
    '/admin/members/:member/storage',
    form(async (req, res) => {
      await admin.storage.setLimit(viewerOf(req), limitForm(req.body).gigabytes, memberId(req));
      res.redirect(303, `/admin/members/${memberId(req)}`);
    }, showMember),
  );

  router.post('/admin/members/:member/suspend', changing('suspended'));
  router.post('/admin/members/:member/restore', changing('restored'));
  router.post('/admin/members/:member/demote', changing('demoted'));

  // These would let whoever finds an admin's browser open take an account, or destroy one.
  for (const [action, perform] of Object.entries({
    remove: changing('removed'),
    promote: changing('promoted'),
    reset: makeResetLink,
  })) {
    const showForm: Handler = async (req, res) => {
      render(res, 'admin/confirm', {
        action,
        member: await admin.member(viewerOf(req), memberId(req)),
      });
    };

    router.get(`/admin/members/:member/${action}`, showForm);

    router.post(
      `/admin/members/:member/${action}`,
      form(async (req, res) => {
        await accounts.security.confirmPassword(viewerOf(req), confirmationOf(req));
        await perform(req, res);
      }, showForm),
    );
  }
}
