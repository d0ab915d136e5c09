import type { Fakebook } from '../../../fakebook/fakebook.ts';
import type { Handler } from '../../forms.ts';
import { render } from '../../render/page.ts';
import { sessionOf } from '../../request/viewer.ts';

/** The first that matches wins: most browsers also claim to be the ones after them. */
const BROWSERS = {
  Edge: /Edg/,
  Opera: /OPR/,
  Firefox: /Firefox|FxiOS/,
  Chrome: /Chrome|CriOS/,
  Safari: /Safari/,
};
const SYSTEMS = {
  iPhone: /iPhone/,
  iPad: /iPad/,
  Android: /Android/,
  Windows: /Windows/,
  Mac: /Mac/,
  ChromeOS: /CrOS/,
  Linux: /Linux/,
};

const nameIn = (names: Record<string, RegExp>, userAgent: string): string | undefined =>
  Object.entries(names).find(([, pattern]) => pattern.test(userAgent))?.[0];

/** The address of the security page, with a note of what was just done. */
export const overviewAfter = (done: string): string => `/settings/security?done=${done}`;

export function overview({ accounts, system }: Fakebook): Handler {
  return async (req, res) => {
    const { id, account } = sessionOf(req);
    const [listed, passkeys, twoStep] = await Promise.all([
      accounts.sessions.list(account.id),
      accounts.security.passkeys.list(account.id),
      accounts.security.twoStep.status(account.id),
    ]);
    const devices = listed.map((device) => ({
      ...device,
      isThis: device.id === id,
      browser: nameIn(BROWSERS, device.userAgent),
      system: nameIn(SYSTEMS, device.userAgent),
    }));
    render(res, 'security/index', {
      devices,
      passkeys,
      twoStep,
      hasMail: system.mailer.isOn,
      done: req.query.done,
    });
  };
}
