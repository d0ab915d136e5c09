import { Router } from 'express';
import type { Fakebook } from '../../fakebook/fakebook.ts';
import { form, type Handler } from '../forms.ts';
import { localPath } from '../going-back.ts';
import { fields, optional, text } from '../input.ts';
import { logIn, logOut, sessionIn } from '../middleware/session.ts';
import { render } from '../render/page.ts';

const signupForm = fields({
  name: text,
  surname: optional,
  email: text,
  password: text,
  submission: optional,
});
const loginForm = fields({ email: text, password: text });

/** All that a visitor can reach. */
export function entranceRoutes(fakebook: Fakebook): Router {
  const { accounts } = fakebook;
  const router = Router();

  const showWelcome: Handler = async (_req, res) => {
    const [isOpen, count] = await Promise.all([accounts.isSignupOpen(), accounts.count()]);
    render(res, 'entrance/welcome', { isOpen, isFirst: count === 0 });
  };

  const showLogin: Handler = (req, res) => {
    render(res, 'entrance/login', { next: localPath(req.body?.next ?? req.query.next) });
  };

  router.get('/', (req, res, next) => (sessionIn(req) ? next() : showWelcome(req, res)));

  router.get('/signup', (_req, res) => res.redirect(303, '/'));

  router.post(
    '/signup',
    form(async (req, res) => {
      await logIn(fakebook, req, res, await accounts.signUp(signupForm(req.body)));
      res.redirect(303, '/');
    }, showWelcome),
  );

  router.get('/login', (req, res) =>
    sessionIn(req) ? res.redirect(303, localPath(req.query.next) ?? '/') : showLogin(req, res),
  );

  router.post(
    '/login',
    form(async (req, res) => {
      const { email, password } = loginForm(req.body);
      await logIn(fakebook, req, res, await accounts.authenticate(email, password));
      res.redirect(303, localPath(req.body.next) ?? '/');
    }, showLogin),
  );

  router.post('/logout', async (req, res) => {
    await logOut(fakebook, req, res);
    res.redirect(303, '/');
  });

  return router;
}
