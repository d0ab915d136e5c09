import type { Fakebook } from '../../../fakebook/fakebook.ts';
import { form, type Handler } from '../../forms.ts';
import { logOut, rememberDevice } from '../../middleware/session.ts';
import { render } from '../../render/page.ts';
import { fields, list, optional, passwordOf, text } from '../../request/input.ts';
import type { Router } from '../../router.ts';
import { ticketOf } from './ticket.ts';

const requestForm = fields({ email: text });
const keptForm = fields({ keep: list, keepLink: optional });

export function resetRoutes(router: Router, fakebook: Fakebook): void {
  const { resets } = fakebook.accounts.security;

  const showRequest: Handler = (req, res) =>
    render(res, 'security/reset', { hasMail: fakebook.system.mailer.isOn, done: req.query.done });

  const showPasswordForm: Handler = async (req, res) => {
    const ticket = ticketOf(req);
    const factors = await resets.otherFactors(ticket);
    if (factors) render(res, 'security/new-password', { ticket, ...factors });
    else render(res.status(410), 'security/dead-link', { again: '/reset' });
  };

  router.get('/reset', showRequest);

  router.post(
    '/reset',
    form(async (req, res) => {
      await resets.request(requestForm(req.body).email);
      res.redirect(303, '/reset?done=resetSent');
    }, showRequest),
  );

  router.get('/reset/password', showPasswordForm);

  router.post(
    '/reset/password',
    form(async (req, res) => {
      const { keep, keepLink } = keptForm(req.body);
      const memberId = await resets.complete(ticketOf(req), passwordOf(req), keep, Boolean(keepLink));
      // So that a stranger's guesses cannot keep them from the login that follows.
      await rememberDevice(fakebook, req, res, memberId, 'reset');
      await logOut(fakebook, req, res);
      res.redirect(303, '/login?done=reset');
    }, showPasswordForm),
  );
}
