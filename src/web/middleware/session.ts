import type { CookieOptions, Request, RequestHandler, Response } from 'express';
import type { Fakebook } from '../../fakebook/fakebook.ts';
import type { MemberId } from '../../fakebook/ids.ts';
import { SESSION_IDLE_MS, type Session } from '../../fakebook/sessions.ts';
import { siteOf } from '../site.ts';

const COOKIE = 'token';

/** A visitor asked for something that is for members. */
export class LoginNeeded extends Error {}

function cookieOptions(req: Request): CookieOptions {
  return { httpOnly: true, sameSite: 'lax', secure: siteOf(req).isHttps || req.secure };
}

function setCookie(req: Request, res: Response, token: string): void {
  res.cookie(COOKIE, token, { ...cookieOptions(req), maxAge: SESSION_IDLE_MS });
}

export const sessionIn = (req: Request): Session | undefined =>
  req.res?.locals.session as Session | undefined;

export function sessionOf(req: Request): Session {
  const session = sessionIn(req);
  if (!session) throw new LoginNeeded();
  return session;
}

export const viewerOf = (req: Request): MemberId => sessionOf(req).account.id;

/** Finds out who is asking, if anyone. */
export function resumeSession({ sessions }: Fakebook): RequestHandler {
  return async (req, res, next) => {
    res.locals.receivedAt = Date.now();
    const token: unknown = req.cookies[COOKIE];
    if (typeof token !== 'string') return next();
    const session = await sessions.resume(token);
    if (session?.renewed) setCookie(req, res, token);
    res.locals.session = session;
    next();
  };
}

/** Everything after this is for members. */
export const membersOnly: RequestHandler = (req, _res, next) =>
  next(sessionIn(req) ? undefined : new LoginNeeded());

export async function logIn(
  { sessions }: Fakebook,
  req: Request,
  res: Response,
  id: MemberId,
): Promise<void> {
  const replaced = sessionIn(req);
  setCookie(req, res, await sessions.start(id, req.get('User-Agent')));
  if (replaced) await sessions.end(replaced.account.id, replaced.id);
}

export async function logOut({ sessions }: Fakebook, req: Request, res: Response): Promise<void> {
  const session = sessionIn(req);
  if (session) await sessions.end(session.account.id, session.id);
  res.clearCookie(COOKIE, cookieOptions(req));
}
