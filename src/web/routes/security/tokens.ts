import type { Fakebook } from '../../../fakebook/fakebook.ts';
import { NotFound } from '../../../fakebook/model/errors.ts';
import type { TokenScope } from '../../../fakebook/people/security/api-tokens.ts';
import { DAY } from '../../../platform/time/units.ts';
import { isDigest } from '../../../platform/tokens.ts';
import { form, type Handler } from '../../forms.ts';
import { type OpenApiDocument, referenceOf } from '../../render/api-reference.ts';
import { render } from '../../render/page.ts';
import { addressOf } from '../../render/site.ts';
import { confirmationOf } from '../../request/confirmation.ts';
import { checkbox, fields, optional, text, wholeNumber } from '../../request/input.ts';
import { viewerOf } from '../../request/viewer.ts';
import type { Router } from '../../router.ts';

const API = '/api/v1';

const tokenForm = fields({
  name: text,
  scope: text.transform((scope) => scope as TokenScope),
  admin: checkbox,
  expires: optional.transform((days) => days || undefined).pipe(wholeNumber.optional()),
});

/** A new token is shown in the answer to its form, never at an address that could be opened again. */
export function tokenRoutes(router: Router, { accounts: { tokens, security } }: Fakebook): void {
  const showTokens: Handler = async (req, res) => {
    render(res, 'tokens/index', { tokens: await tokens.list(viewerOf(req)), done: req.query.done });
  };

  router.get('/settings/tokens', showTokens);

  router.get('/settings/tokens/reference', async (req, res) => {
    const { openApiDocument } = await import('../../api/document.ts');
    const reference = referenceOf(openApiDocument() as OpenApiDocument);
    render(res, 'tokens/reference', { ...reference, api: addressOf(req, API) });
  });

  router.post(
    '/settings/tokens',
    form(async (req, res) => {
      const memberId = viewerOf(req);
      const { name, scope, admin, expires } = tokenForm(req.body);
      const expiresAt = expires === undefined ? undefined : Date.now() + expires * DAY;
      const secret = await tokens.create(memberId, { name, scope, isAdmin: admin, expiresAt }, () =>
        security.confirmPassword(memberId, confirmationOf(req)),
      );
      render(res, 'tokens/made', { secret, api: addressOf(req, API) });
    }, showTokens),
  );

  router.post('/settings/tokens/:token/revoke', async (req, res) => {
    const id = String(req.params.token);
    if (!isDigest(id)) throw new NotFound();
    await tokens.revoke(viewerOf(req), id);
    res.redirect(303, '/settings/tokens?done=tokenRevoked');
  });
}
