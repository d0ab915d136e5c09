import type { CookieOptions, Request, RequestHandler, Response } from 'express';
import type { Fakebook } from '../../fakebook/fakebook.ts';
import { Forbidden } from '../../fakebook/model/errors.ts';
import type { MemberId } from '../../fakebook/model/ids.ts';
import { KNOWN_DEVICE_MS, type Proof } from '../../fakebook/people/security/known-devices.ts';
import { PROVIDER_VISIT_MS } from '../../fakebook/people/security/single-sign-on.ts';
import { SECOND_STEP_MS } from '../../fakebook/people/security/two-step.ts';
import { SESSION_IDLE_MS } from '../../fakebook/people/sessions.ts';
import { siteOf } from '../render/site.ts';
import { sessionIn, viewerOf } from '../request/viewer.ts';

const COOKIE = 'token';
const DEVICE_COOKIE = 'device';
const SECOND_STEP_COOKIE = 'second-step';
const PROVIDER_COOKIE = 'provider-visit';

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

/** Finds out who is asking, if anyone. */
export function resumeSession({ accounts, system }: Fakebook): RequestHandler {
  return async (req, res, next) => {
    res.locals.receivedAt = Date.now();
    const token = cookieIn(req, COOKIE);
    const [session, settings] = await Promise.all([
      token ? accounts.sessions.resume(token) : undefined,
      system.network.settings(),
    ]);
    if (session?.renewed) setCookie(req, res, String(token));
    res.locals.network = settings;
    res.locals.session = session;
    next();
  };
}

/**
 * Everything after this is for members. All tabs share one cookie, so scripts and forms name the member whose page
 * they are on, and a tab left from another login is refused. A request that names nobody is judged by its cookie.
 */
export const membersOnly: RequestHandler = (req, _res, next) => {
  const viewer = String(viewerOf(req));
  const isStale = [req.get('Fakebook-Member'), req.body?.pageOf].some((meant) => meant && meant !== viewer);
  next(isStale ? new Forbidden({ code: 'other-member' }) : undefined);
};

export const deviceTokenOf = (req: Request): string | undefined => cookieIn(req, DEVICE_COOKIE);

export async function rememberDevice(
  fakebook: Fakebook,
  req: Request,
  res: Response,
  id: MemberId,
  proof?: Proof,
): Promise<void> {
  const { security } = fakebook.accounts;
  const token = await security.knownDevices.remember(id, deviceTokenOf(req), proof);
  res.cookie(DEVICE_COOKIE, token, { ...cookieOptions(req), maxAge: KNOWN_DEVICE_MS });
}

/** The ticket of a login whose password was right, and which waits for a code. */
export const secondStepOf = (req: Request): string => cookieIn(req, SECOND_STEP_COOKIE) ?? '';

function awaitSecondStep(req: Request, res: Response, ticket: string): void {
  res.cookie(SECOND_STEP_COOKIE, ticket, { ...cookieOptions(req), maxAge: SECOND_STEP_MS });
}

export const providerVisitOf = (req: Request): string => cookieIn(req, PROVIDER_COOKIE) ?? '';

/** A Lax cookie comes back with the provider's redirect, which is a GET of a whole page. */
export function awaitProvider(req: Request, res: Response, ticket: string): void {
  res.cookie(PROVIDER_COOKIE, ticket, { ...cookieOptions(req), maxAge: PROVIDER_VISIT_MS });
}

/** Answers a login that is one factor: a password, or a provider's word. */
export async function logInOrAskForCode(
  fakebook: Fakebook,
  req: Request,
  res: Response,
  { memberId, next, provenAt }: { memberId: MemberId; next: string; provenAt?: number },
): Promise<void> {
  const ticket = await fakebook.accounts.security.twoStep.beginLogin(memberId);
  if (ticket) {
    awaitSecondStep(req, res, ticket);
    return res.redirect(303, `/login/code?${new URLSearchParams({ next })}`);
  }
  await logIn(fakebook, req, res, memberId, provenAt);
  res.redirect(303, next);
}

/** The last step of every way of logging in. */
export async function logIn(
  fakebook: Fakebook,
  req: Request,
  res: Response,
  id: MemberId,
  provenAt?: number,
): Promise<void> {
  const { accounts } = fakebook;
  await accounts.admit(id);
  const replaced = sessionIn(req);
  setCookie(req, res, await accounts.sessions.start(id, req.get('User-Agent'), provenAt));
  await rememberDevice(fakebook, req, res, id);
  if (secondStepOf(req)) res.clearCookie(SECOND_STEP_COOKIE, cookieOptions(req));
  if (replaced) await accounts.sessions.end(replaced.account.id, replaced.id);
}

export async function logOut({ accounts }: Fakebook, req: Request, res: Response): Promise<void> {
  const session = sessionIn(req);
  if (session) await accounts.sessions.end(session.account.id, session.id);
  res.clearCookie(COOKIE, cookieOptions(req));
}
