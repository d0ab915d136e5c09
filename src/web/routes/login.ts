import type { Request } from 'express';
import type { Fakebook } from '../../fakebook/fakebook.ts';
import { form, type Handler } from '../forms.ts';
import { logIn, logInOrAskForCode, logOut, secondStepOf } from '../middleware/session.ts';
import { paths } from '../paths.ts';
import { render } from '../render/page.ts';
import { codeOf, fields, text } from '../request/input.ts';
import { localPath } from '../request/previous-page.ts';
import { sessionIn } from '../request/viewer.ts';
import type { Router } from '../router.ts';
import { confirmEmailRoutes } from './security/credentials.ts';
import { deviceLoginRoutes } from './security/device-links.ts';
import { passkeyLoginRoutes } from './security/passkeys.ts';
import { resetRoutes } from './security/resets.ts';
import { providerLoginRoutes } from './security/single-sign-on.ts';

const loginForm = fields({ email: text, password: text });

const nextOf = (req: Request): string | undefined => localPath(req.body?.next ?? req.query.next);

/** Logging in and out, resetting a password and confirming an address. Visitors can reach all of it. */
export function loginRoutes(router: Router, fakebook: Fakebook): void {
  const { accounts } = fakebook;
  const { twoStep } = fakebook.accounts.security;

  const showLogin: Handler = (req, res) => {
    render(res, 'login/index', { next: nextOf(req), done: req.query.done });
  };

  const showSecondStep: Handler = async (req, res) => {
    if (await twoStep.whoIsLoggingIn(secondStepOf(req))) render(res, 'login/code', { next: nextOf(req) });
    else if (req.method === 'POST') await showLogin(req, res);
    else res.redirect(303, paths.login(nextOf(req)));
  };

  router.get('/login', (req, res) =>
    sessionIn(req) ? res.redirect(303, nextOf(req) ?? '/') : showLogin(req, res),
  );

  router.post(
    '/login',
    form(async (req, res) => {
      const { email, password } = loginForm(req.body);
      const memberId = await accounts.authenticate(email, password);
      await logInOrAskForCode(fakebook, req, res, { memberId, next: nextOf(req) ?? '/' });
    }, showLogin),
  );

  router.get('/login/code', showSecondStep);

  router.post(
    '/login/code',
    form(async (req, res) => {
      await logIn(fakebook, req, res, await twoStep.finishLogin(secondStepOf(req), codeOf(req)));
      res.redirect(303, nextOf(req) ?? '/');
    }, showSecondStep),
  );

  router.post('/logout', async (req, res) => {
    await logOut(fakebook, req, res);
    res.redirect(303, '/');
  });

  passkeyLoginRoutes(router, fakebook);
  providerLoginRoutes(router, fakebook);
  deviceLoginRoutes(router, fakebook);
  resetRoutes(router, fakebook);
  confirmEmailRoutes(router, fakebook);
}
