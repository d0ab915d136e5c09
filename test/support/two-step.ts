import { TOTP } from 'otpauth';
import { PASSWORD } from './fakebook.ts';

/** Turns two-step login on. That uses the present code, so `nextCode` is the first that logs in. */
export async function turnOnTwoStep(member) {
  const setup = await member.sends('/settings/two-step', { password: PASSWORD });
  const totp = new TOTP({ secret: setup.texts('.secrets')[0].replaceAll(' ', '') });
  const ticket = setup.html.querySelector('[name=ticket]').getAttribute('value');
  const done = await member.sends('/settings/two-step/confirm', { ticket, code: totp.generate() });
  return {
    secret: totp.secret.base32,
    nextCode: totp.generate({ timestamp: Date.now() + 30_000 }),
    recoveryCodes: done.texts('.secrets li'),
  };
}
