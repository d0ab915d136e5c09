import type { Request } from 'express';
import type { Fakebook } from '../../../fakebook/fakebook.ts';
import { Refusal } from '../../../fakebook/model/errors.ts';
import { form } from '../../forms.ts';
import { logIn } from '../../middleware/session.ts';
import { addressOf } from '../../render/site.ts';
import { confirmationOf } from '../../request/confirmation.ts';
import { fields, text } from '../../request/input.ts';
import { localPath } from '../../request/previous-page.ts';
import { sessionOf, viewerOf } from '../../request/viewer.ts';
import type { Router } from '../../router.ts';
import { overview, overviewAfter } from './overview.ts';

export const answerForm = fields({ ticket: text, credential: text });
const newPasskeyForm = fields({ ticket: text, credential: text, name: text.default('') });

/** With no PUBLIC_URL the request's host will do: a device signs only for the host that its passkey was made on. */
export function originOf(req: Request): string {
  const origin = addressOf(req, '');
  if (!URL.canParse(origin)) throw new Refusal({ code: 'unreadable' });
  return origin;
}

/** Only `passkeys.js` can make or use a passkey, so those routes answer it in JSON. */
export function passkeyRoutes(router: Router, fakebook: Fakebook): void {
  const { passkeys } = fakebook.accounts.security;

  router.post('/settings/passkeys/options', async (req, res) => {
    res.json(await passkeys.beginAdding(viewerOf(req), confirmationOf(req), originOf(req)));
  });

  router.post('/settings/passkeys', async (req, res) => {
    await passkeys.finishAdding(viewerOf(req), newPasskeyForm(req.body), originOf(req));
    res.json({ location: overviewAfter('passkeyAdded') });
  });

  router.post('/settings/confirm', async (req, res) => {
    await passkeys.confirm(viewerOf(req), sessionOf(req).id, answerForm(req.body), originOf(req));
    res.json({});
  });

  router.post(
    '/settings/passkeys/:passkey/remove',
    form(async (req, res) => {
      await passkeys.remove(viewerOf(req), String(req.params.passkey), confirmationOf(req));
      res.redirect(303, overviewAfter('passkeyRemoved'));
    }, overview(fakebook)),
  );
}

export function passkeyLoginRoutes(router: Router, fakebook: Fakebook): void {
  const { passkeys } = fakebook.accounts.security;

  router.post('/login/passkey/options', async (req, res) => {
    res.json(await passkeys.beginLogin(originOf(req)));
  });

  router.post('/login/passkey', async (req, res) => {
    await logIn(fakebook, req, res, await passkeys.finishLogin(answerForm(req.body), originOf(req)));
    res.json({ location: localPath(req.body.next) ?? '/' });
  });
}
