import { PASSWORD } from '../../support/fakebook.ts';
import { everyone, members } from './outcomes.ts';

/** The scene has no provider. `security/single-sign-on.test.ts` has one. */
export const singleSignOnRows = {
  'GET /login/oidc': { ...everyone(303), visitor: 404, suspended: 404 },
  'GET /login/oidc/callback': { ...everyone(404), form: { code: 'forged', state: 'forged' } },
  'GET /settings/oidc/confirm': members(404),
  'POST /settings/oidc/link': { ...members(404), form: { password: PASSWORD } },
  'POST /settings/oidc/unlink': { ...members(422), form: { password: 'not the password' } },
};
