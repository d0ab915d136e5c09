import type { Request, Response } from 'express';
import type { Fakebook } from '../../../fakebook/fakebook.ts';
import { qrSvg } from '../../../platform/text/qr.ts';
import { form } from '../../forms.ts';
import { render } from '../../render/page.ts';
import { confirmationOf } from '../../request/confirmation.ts';
import { codeOf } from '../../request/input.ts';
import { viewerOf } from '../../request/viewer.ts';
import type { Router } from '../../router.ts';
import { overview, overviewAfter } from './overview.ts';
import { ticketOf } from './ticket.ts';

/** Secrets are shown in the answer to a form, never at an address that could be opened again. */
export function twoStepRoutes(router: Router, fakebook: Fakebook): void {
  const { twoStep } = fakebook.accounts.security;

  async function showSetup(req: Request, res: Response, ticket = ticketOf(req)): Promise<void> {
    const { secret, uri } = await twoStep.setup(viewerOf(req), ticket);
    render(res, 'security/authenticator', {
      ticket,
      uri,
      groups: secret.match(/.{4}/g) ?? [],
      qr: await qrSvg(uri),
    });
  }

  router.post(
    '/settings/two-step',
    form(async (req, res) => {
      await showSetup(req, res, await twoStep.beginSetup(viewerOf(req), confirmationOf(req)));
    }, overview(fakebook)),
  );

  router.post(
    '/settings/two-step/confirm',
    form(async (req, res) => {
      const codes = await twoStep.finishSetup(viewerOf(req), ticketOf(req), codeOf(req));
      render(res, 'security/recovery-codes', { codes });
    }, showSetup),
  );

  router.post(
    '/settings/two-step/codes',
    form(async (req, res) => {
      const codes = await twoStep.renewRecoveryCodes(viewerOf(req), confirmationOf(req));
      render(res, 'security/recovery-codes', { codes });
    }, overview(fakebook)),
  );

  router.post(
    '/settings/two-step/remove',
    form(async (req, res) => {
      await twoStep.turnOff(viewerOf(req), confirmationOf(req));
      res.redirect(303, overviewAfter('twoStepOff'));
    }, overview(fakebook)),
  );
}
