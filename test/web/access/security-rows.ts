import { PASSWORD } from '../../support/fakebook.ts';
import { everyone, members } from './outcomes.ts';

const password = { password: PASSWORD };
const wrongPassword = { ...members(422), form: { password: 'not the password' } };
const forged = { ticket: 'forged', credential: '{}', code: '000000' };

export const securityRows = {
  'GET /login/code': everyone('login'),
  'POST /login/code': { ...everyone(422), form: forged },
  'POST /login/passkey/options': everyone(200),
  'POST /login/passkey': { ...everyone(422), form: forged },
  'GET /login/device': { ...everyone(410), form: forged },
  'POST /login/device': { ...everyone(410), form: forged },
  'POST /signup/username': { ...everyone(403), form: { name: 'Olga', invitation: 'forged' } },
  'POST /signup/passkey/options': { ...everyone(403), form: { name: 'Olga', invitation: 'forged' } },
  'POST /signup/passkey': { ...everyone(422), form: { ...forged, name: 'Olga', email: 'olga@example.com' } },
  'GET /joined': members(200),
  'GET /reset': everyone(200),
  'POST /reset': { ...everyone(422), form: { email: 'member1@example.com' } },
  'GET /reset/password': { ...everyone(410), form: forged },
  'POST /reset/password': { ...everyone(410), form: { ...forged, ...password } },
  'GET /email/confirm': { ...everyone(410), form: forged },
  'POST /email/confirm': { ...everyone(410), form: forged },

  'GET /settings/security': members(200),
  'POST /settings/email': { ...members(422), form: { ...password, email: 'member1@example.com' } },
  'POST /settings/password': { ...members(303), form: { ...password, newPassword: 'three quiet herons' } },
  'POST /settings/confirm': { ...members(422), form: forged },
  'POST /settings/devices/link': { ...members(200), form: password },
  'POST /settings/devices/end': members(303),
  'POST /settings/devices/:device/end': { ...members(303), path: '/settings/devices/unknown/end' },
  'POST /settings/passkeys/options': { ...members(200), form: password },
  'POST /settings/passkeys': { ...members(422), form: forged },
  'POST /settings/passkeys/:passkey/remove': { ...wrongPassword, path: '/settings/passkeys/unknown/remove' },
  'GET /settings/tokens': members(200),
  'GET /settings/tokens/reference': members(200),
  'POST /settings/tokens': { ...members(200), form: { ...password, name: 'Frame', scope: 'read' } },
  'POST /settings/tokens/:token/revoke': {
    ...members(303),
    path: `/settings/tokens/${'0'.repeat(64)}/revoke`,
  },
  'POST /settings/two-step': { ...members(200), form: password },
  'POST /settings/two-step/confirm': { ...members(422), form: forged },
  'POST /settings/two-step/codes': wrongPassword,
  'POST /settings/two-step/remove': wrongPassword,
};
