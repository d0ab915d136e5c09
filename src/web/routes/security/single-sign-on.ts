import type { Request, RequestHandler } from 'express';
import type { Fakebook } from '../../../fakebook/fakebook.ts';
import { Refusal } from '../../../fakebook/model/errors.ts';
import { form, type Handler, statusOf } from '../../forms.ts';
import { awaitProvider, logInOrAskForCode, providerVisitOf } from '../../middleware/session.ts';
import { paths } from '../../paths.ts';
import { render } from '../../render/page.ts';
import { confirmationOf } from '../../request/confirmation.ts';
import { fields, optional } from '../../request/input.ts';
import { localPath, previousPage } from '../../request/previous-page.ts';
import { sessionIn, sessionOf, viewerOf } from '../../request/viewer.ts';
import type { Router } from '../../router.ts';
import { overview, overviewAfter } from './overview.ts';
import { originOf } from './passkeys.ts';

const CALLBACK = '/login/oidc/callback';

const loginQuery = fields({ invitation: optional });

const wayBackTo = (req: Request, next: string) => ({ redirectUri: originOf(req) + CALLBACK, next });
const askerOf = (req: Request) => ({ memberId: viewerOf(req), sessionId: sessionOf(req).id });

/** A step on the way to the provider or back, which has no form to show a refusal in. */
function step(take: Handler): RequestHandler {
  return async (req, res) => {
    try {
      await take(req, res);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      res.status(error.code === 'sso-down' ? 503 : statusOf(error));
      render(res, 'login/provider-failed', { message: error.message });
    }
  };
}

/** Open to visitors. Pages lead here by links, since the CSP lets no form redirect to another origin. */
export function providerLoginRoutes(router: Router, fakebook: Fakebook): void {
  const { singleSignOn } = fakebook.accounts.security;

  router.get(
    '/login/oidc',
    step(async (req, res) => {
      const wayBack = wayBackTo(req, localPath(req.query.next) ?? '/');
      // Any site can link here. That must not swap a member's login, or call off a deletion by logging them in.
      if (sessionIn(req)) return res.redirect(303, wayBack.next);
      if (req.get('Sec-Fetch-Site') === 'cross-site') return res.redirect(303, paths.login(wayBack.next));
      const { url, ticket } = await singleSignOn.beginLogin(wayBack, loginQuery(req.query).invitation);
      awaitProvider(req, res, ticket);
      res.redirect(303, url);
    }),
  );

  router.get(
    CALLBACK,
    step(async (req, res) => {
      const answer = new URL(req.originalUrl, originOf(req)).searchParams;
      const arrival = await singleSignOn.finish(providerVisitOf(req), answer, sessionIn(req)?.id);
      if (arrival.purpose === 'login') await logInOrAskForCode(fakebook, req, res, arrival);
      else res.redirect(303, arrival.next);
    }),
  );
}

export function providerRoutes(router: Router, fakebook: Fakebook): void {
  const { singleSignOn } = fakebook.accounts.security;

  router.post(
    '/settings/oidc/link',
    form(async (req, res) => {
      const wayBack = wayBackTo(req, overviewAfter('providerLinked'));
      const { url, ticket } = await singleSignOn.beginLinking(askerOf(req), confirmationOf(req), wayBack);
      awaitProvider(req, res, ticket);
      // Unlike a redirect, a refresh is no part of sending the form, so `form-action` lets it leave.
      render(res.set('Refresh', `0; url=${url}`), 'login/to-provider', { url });
    }, overview(fakebook)),
  );

  router.post(
    '/settings/oidc/unlink',
    form(async (req, res) => {
      await singleSignOn.unlink(viewerOf(req), confirmationOf(req));
      res.redirect(303, overviewAfter('providerUnlinked'));
    }, overview(fakebook)),
  );

  router.get(
    '/settings/oidc/confirm',
    step(async (req, res) => {
      const from = previousPage(req) ?? '/settings/security';
      const next = from.startsWith('/settings/security') ? overviewAfter('confirmed') : from;
      const { url, ticket } = await singleSignOn.beginConfirming(askerOf(req), wayBackTo(req, next));
      awaitProvider(req, res, ticket);
      res.redirect(303, url);
    }),
  );
}
