import type { Fakebook } from '../../fakebook/fakebook.ts';
import { form, type Handler } from '../forms.ts';
import { logIn } from '../middleware/session.ts';
import { paths } from '../paths.ts';
import { render } from '../render/page.ts';
import { fields, optional, text } from '../request/input.ts';
import { sessionIn } from '../request/viewer.ts';
import type { Router } from '../router.ts';

const signupForm = fields({
  name: text,
  surname: optional,
  email: optional,
  username: optional,
  password: text,
  invitation: optional,
  submission: optional,
});

export function signupRoutes(router: Router, fakebook: Fakebook): void {
  const { accounts, admin, groups, system } = fakebook;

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
    render(res, 'login/welcome', {
      isOpen: isOpen || isFirstLink || Boolean(inviter),
      code: isFirstLink || invitation ? code : undefined,
      isFirst: count === 0,
      graceDays: 'goodbye' in req.query ? accounts.deletion.graceDays : undefined,
      invitation,
      inviter,
      isSpent,
    });
  };

  router.get('/', (req, res, next) => (sessionIn(req) ? next() : showWelcome(req, res)));

  router.get('/join/:code', (req, res) => (sessionIn(req) ? res.redirect(303, '/') : showWelcome(req, res)));

  router.get('/signup', (_req, res) => res.redirect(303, '/'));

  router.post(
    '/signup',
    form(async (req, res) => {
      const id = await accounts.signUp(signupForm(req.body));
      await logIn(fakebook, req, res, id);
      const [group] = await groups.reader.mine(id);
      res.redirect(303, group ? paths.group(group.id) : '/');
    }, showWelcome),
  );
}
