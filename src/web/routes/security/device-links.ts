import type { Fakebook } from '../../../fakebook/fakebook.ts';
import { DEVICE_LINK_MINUTES } from '../../../fakebook/people/security/device-links.ts';
import { qrSvg } from '../../../platform/text/qr.ts';
import { form, type Handler } from '../../forms.ts';
import { logIn } from '../../middleware/session.ts';
import { render } from '../../render/page.ts';
import { addressOf } from '../../render/site.ts';
import { confirmationOf } from '../../request/confirmation.ts';
import { sessionOf, viewerOf } from '../../request/viewer.ts';
import type { Router } from '../../router.ts';
import { overview } from './overview.ts';
import { ticketOf } from './ticket.ts';

const THIS_COMPUTER = /^https?:\/\/(localhost|127\.[\d.]+|\[::1\])[:/]/;

/** The code is shown in the answer to the form, never at an address that could be opened again. */
export function deviceLinkRoutes(router: Router, fakebook: Fakebook): void {
  const { deviceLinks } = fakebook.accounts.security;

  router.post(
    '/settings/devices/link',
    form(async (req, res) => {
      const link = addressOf(
        req,
        await deviceLinks.make(viewerOf(req), sessionOf(req).id, confirmationOf(req)),
      );
      render(res, 'security/device-link', {
        link,
        qr: await qrSvg(link),
        minutes: DEVICE_LINK_MINUTES,
        isLocal: THIS_COMPUTER.test(link),
      });
    }, overview(fakebook)),
  );
}

/** Cameras open links to preview them, and the link may be someone else's, so a GET only says whose it is. */
export function deviceLoginRoutes(router: Router, fakebook: Fakebook): void {
  const { deviceLinks } = fakebook.accounts.security;

  const showQuestion: Handler = async (req, res) => {
    const ticket = ticketOf(req);
    const account = await deviceLinks.accountFor(ticket);
    if (!account) return render(res.status(410), 'security/dead-link', { again: '/settings/security' });
    render(res, 'login/device', {
      ticket,
      fullName: account.fullName,
      login: account.username ?? account.email,
    });
  };

  router.get('/login/device', showQuestion);

  router.post(
    '/login/device',
    form(async (req, res) => {
      await logIn(fakebook, req, res, await deviceLinks.use(ticketOf(req)));
      res.redirect(303, '/');
    }, showQuestion),
  );
}
