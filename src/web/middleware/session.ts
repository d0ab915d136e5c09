import type { CookieOptions, Request, RequestHandler, Response } from 'express';
import { Forbidden } from '../../fakebook/errors.ts';
import type { Fakebook } from '../../fakebook/fakebook.ts';
import type { MemberId } from '../../fakebook/ids.ts';
import { KNOWN_DEVICE_MS, type Proof } from '../../fakebook/security/known-devices.ts';
import { SECOND_STEP_MS } from '../../fakebook/security/two-step.ts';
import { SESSION_IDLE_MS, type Session } from '../../fakebook/sessions.ts';
import { refusals } from '../../wording/refusals.ts';
import { siteOf } from '../site.ts';

const COOKIE = 'token';
const DEVICE_COOKIE = 'device';
const SECOND_STEP_COOKIE = 'second-step';

/** A visitor asked for something that is for members. */
export class LoginNeeded extends Error {}

function cookieOptions(req: Request): CookieOptions {
  return { httpOnly: true, sameSite: 'lax', secure: siteOf(req).isHttps || req.secure };
}

/** cookie-parser turns a value that starts with `j:` into an object. */
function cookieIn(req: Request, name: string): string | undefined {
  const value: unknown = req.cookies[name];
  return typeof value === 'string' ? value : undefined;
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
export function resumeSession({ sessions, network }: Fakebook): RequestHandler {
  return async (req, res, next) => {
    res.locals.receivedAt = Date.now();
    const token = cookieIn(req, COOKIE);
    const [session, settings] = await Promise.all([
      token ? sessions.resume(token) : undefined,
      network.settings(),
    ]);
    if (session?.renewed) setCookie(req, res, String(token));
    res.locals.network = settings;
    res.locals.session = session;
    next();
  };
}

/**
 * Everything after this is for members. All tabs share one cookie, so scripts and forms say whose page they are on.
 * A program that says nothing is taken at its cookie's word.
 */
export const membersOnly: RequestHandler = (req, _res, next) => {
  const viewer = String(viewerOf(req));
  const isStale = [req.get('Fakebook-Member'), req.body?.pageOf].some((meant) => meant && meant !== viewer);
  next(isStale ? new Forbidden(refusals.otherMember) : undefined);
};

export const deviceTokenOf = (req: Request): string | undefined => cookieIn(req, DEVICE_COOKIE);

export async function rememberDevice(
  { security }: Fakebook,
  req: Request,
  res: Response,
  id: MemberId,
  proof?: Proof,
): Promise<void> {
  const token = await security.knownDevices.remember(id, deviceTokenOf(req), proof);
  res.cookie(DEVICE_COOKIE, token, { ...cookieOptions(req), maxAge: KNOWN_DEVICE_MS });
}

/** The ticket of a login whose password was right, and which waits for a code. */
export const secondStepOf = (req: Request): string => cookieIn(req, SECOND_STEP_COOKIE) ?? '';

export function awaitSecondStep(req: Request, res: Response, ticket: string): void {
  res.cookie(SECOND_STEP_COOKIE, ticket, { ...cookieOptions(req), maxAge: SECOND_STEP_MS });
}

/** The last step of every way of logging in. */
export async function logIn(fakebook: Fakebook, req: Request, res: Response, id: MemberId): Promise<void> {
  const { accounts, sessions } = fakebook;
  await accounts.admit(id);
  const replaced = sessionIn(req);
  setCookie(req, res, await sessions.start(id, req.get('User-Agent')));
  await rememberDevice(fakebook, req, res, id);
  if (secondStepOf(req)) res.clearCookie(SECOND_STEP_COOKIE, cookieOptions(req));
  if (replaced) await sessions.end(replaced.account.id, replaced.id);
}

export async function logOut({ sessions }: Fakebook, req: Request, res: Response): Promise<void> {
  const session = sessionIn(req);
  if (session) await sessions.end(session.account.id, session.id);
  res.clearCookie(COOKIE, cookieOptions(req));
}
