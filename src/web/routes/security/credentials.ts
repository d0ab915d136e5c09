import type { Fakebook } from '../../../fakebook/fakebook.ts';
import { form, type Handler } from '../../forms.ts';
import { rememberDevice } from '../../middleware/session.ts';
import { render } from '../../render/page.ts';
import { confirmationOf } from '../../request/confirmation.ts';
import { fields, text } from '../../request/input.ts';
import { sessionIn, sessionOf, viewerOf } from '../../request/viewer.ts';
import type { Router } from '../../router.ts';
import { overview, overviewAfter } from './overview.ts';
import { ticketOf } from './ticket.ts';

const emailForm = fields({ email: text });
const passwordForm = fields({ newPassword: text });

export function credentialRoutes(router: Router, fakebook: Fakebook): void {
  const { credentials } = fakebook.accounts.security;

  router.post(
    '/settings/email',
    form(async (req, res) => {
      const typed = { ...emailForm(req.body), password: confirmationOf(req) };
      const outcome = await credentials.changeEmail(viewerOf(req), typed);
      res.redirect(303, overviewAfter(outcome === 'sent' ? 'emailSent' : 'email'));
    }, overview(fakebook)),
  );

  router.post(
    '/settings/password',
    form(async (req, res) => {
      const typed = { password: confirmationOf(req), ...passwordForm(req.body) };
      await credentials.changePassword(viewerOf(req), typed, sessionOf(req).id);
      await rememberDevice(fakebook, req, res, viewerOf(req));
      res.redirect(303, overviewAfter('password'));
    }, overview(fakebook)),
  );
}

/** Open to visitors, since the mail may be read on another device. Mail scanners open links, so a GET only asks. */
export function confirmEmailRoutes(router: Router, fakebook: Fakebook): void {
  const { credentials } = fakebook.accounts.security;

  const showQuestion: Handler = async (req, res) => {
    const ticket = ticketOf(req);
    const email = await credentials.emailFor(ticket);
    if (email) render(res, 'security/confirm-email', { ticket, email });
    else render(res.status(410), 'security/dead-link', { again: '/settings/security' });
  };

  router.get('/email/confirm', showQuestion);

  router.post(
    '/email/confirm',
    form(async (req, res) => {
      await credentials.confirmEmail(ticketOf(req));
      res.redirect(303, sessionIn(req) ? overviewAfter('email') : '/login?done=email');
    }, showQuestion),
  );
}
