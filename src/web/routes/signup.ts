import type { Request, Response } from 'express';
import type { Fakebook } from '../../fakebook/fakebook.ts';
import { splitName } from '../../fakebook/model/account.ts';
import type { MemberId } from '../../fakebook/model/ids.ts';
import { form, type Handler } from '../forms.ts';
import { logIn } from '../middleware/session.ts';
import { paths } from '../paths.ts';
import { render } from '../render/page.ts';
import { fields, optional, passwordOf, text } from '../request/input.ts';
import { sessionIn, viewerOf } from '../request/viewer.ts';
import type { Router } from '../router.ts';
import { answerForm, originOf } from './security/passkeys.ts';

const signupForm = fields({
  name: text,
  surname: optional,
  email: optional,
  username: optional,
  invitation: optional,
});
const submissionField = fields({ submission: optional });

export function signupRoutes(router: Router, fakebook: Fakebook): void {
  const { accounts, admin, groups, system } = fakebook;
  const { passkeys } = accounts.security;

  const showWelcome: Handler = async (req, res) => {
    const code = String(req.params.code ?? req.body?.invitation ?? '');
    const [isOpen, count, isFirstLink, invitation] = await Promise.all([
      accounts.isSignupOpen(),
      accounts.count(),
      accounts.firstAccount.accepts(code),
      code ? admin.invitations.find(code) : undefined,
    ]);
    const [inviter] = await system.people.evenIfHidden(invitation ? [invitation.inviterId] : []);
    const isSpent = Boolean(req.params.code) && !invitation && !isFirstLink;
    if (isSpent) res.status(404);
    const names = splitName(invitation?.name);
    const username = names.name && (await accounts.signUps.suggestUsername({ ...names, invitation: code }));
    render(res, 'login/welcome', {
      isOpen: isOpen || isFirstLink || Boolean(inviter),
      isFirst: count === 0,
      code: isFirstLink || invitation ? code : undefined,
      known: { ...names, username, email: invitation?.email ?? '' },
      graceDays: 'goodbye' in req.query ? accounts.deletion.graceDays : undefined,
      inviter,
      isSpent,
    });
  };

  async function firstPageOf(id: MemberId): Promise<string> {
    const [group] = await groups.reader.mine(id);
    return group ? paths.group(group.id) : '/';
  }

  /** Logs the newcomer in, and says where they go. One who did not choose their only login is shown it first. */
  async function letIn(req: Request, res: Response, id: MemberId): Promise<string> {
    await logIn(fakebook, req, res, id);
    const { email = '', username = '' } = signupForm(req.body);
    const knowsLogin = email.trim() || (username.trim() && username !== req.body.suggested);
    return knowsLogin ? firstPageOf(id) : '/joined';
  }

  router.get('/', (req, res, next) => (sessionIn(req) ? next() : showWelcome(req, res)));

  router.get('/join/:code', (req, res) => (sessionIn(req) ? res.redirect(303, '/') : showWelcome(req, res)));

  router.get('/joined', async (req, res) => {
    render(res, 'login/joined', { next: await firstPageOf(viewerOf(req)) });
  });

  router.get('/signup', (_req, res) => res.redirect(303, '/'));

  router.post(
    '/signup',
    form(async (req, res) => {
      const typed = { ...signupForm(req.body), ...submissionField(req.body), password: passwordOf(req) };
      res.redirect(303, await letIn(req, res, await accounts.signUp(typed)));
    }, showWelcome),
  );

  router.post('/signup/username', async (req, res) => {
    res.json({ username: await accounts.signUps.suggestUsername(signupForm(req.body)) });
  });

  router.post('/signup/passkey/options', async (req, res) => {
    res.json(await passkeys.beginSignUp(signupForm(req.body), originOf(req)));
  });

  router.post('/signup/passkey', async (req, res) => {
    const id = await passkeys.finishSignUp(signupForm(req.body), answerForm(req.body), originOf(req));
    res.json({ location: await letIn(req, res, id) });
  });
}
