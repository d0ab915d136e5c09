import type { Request, RequestHandler } from 'express';
import type { Fakebook } from '../../fakebook/fakebook.ts';
import type { MemberId } from '../../fakebook/model/ids.ts';
import { secondStepOf } from './session.ts';

/** Express routes take any case and a slash at the end. */
const LOGIN = /^\/login(?:\/(code|passkey))?\/?$/;

/** Logs each login that is refused. Nothing typed is logged: people put passwords in the field for their address. */
export function logFailedLogins({ accounts, system }: Fakebook): RequestHandler {
  async function accountTried(req: Request, factor: string): Promise<MemberId | undefined> {
    if (factor === 'code') return accounts.security.twoStep.whoIsLoggingIn(secondStepOf(req));
    const email: unknown = req.body?.email;
    return factor === 'password' && typeof email === 'string' ? accounts.idByLogin(email) : undefined;
  }

  return async (req, res, next) => {
    const login = req.method === 'POST' && LOGIN.exec(req.path.toLowerCase());
    if (!login) return next();
    const [, factor = 'password'] = login;
    const attempt = { factor, address: req.ip, memberId: await accountTried(req, factor) };
    // Also for a guesser who hangs up as soon as the status has come.
    res.once('close', () => {
      const status = res.statusCode;
      if (status >= 400 && status < 500)
        system.log.warn({ ...attempt, status, requestId: res.get('X-Request-Id') }, 'login failed');
    });
    next();
  };
}
