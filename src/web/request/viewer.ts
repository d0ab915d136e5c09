import type { Request } from 'express';
import type { MemberId } from '../../fakebook/model/ids.ts';
import type { Session } from '../../fakebook/people/sessions.ts';
import type { NetworkSettings } from '../../fakebook/storage/network-settings.ts';

/** A visitor asked for something that is for members. */
export class LoginNeeded extends Error {}

export const sessionIn = (req: Request): Session | undefined =>
  req.res?.locals.session as Session | undefined;

export function sessionOf(req: Request): Session {
  const session = sessionIn(req);
  if (!session) throw new LoginNeeded();
  return session;
}

export const viewerOf = (req: Request): MemberId => sessionOf(req).account.id;

/** Whoever is asking, by a session or by an API token. */
export const memberIn = (req: Request): MemberId | undefined =>
  sessionIn(req)?.account.id ?? (req.res?.locals.token?.memberId as MemberId | undefined);

/** The network's settings, as they were read for this request. */
export const networkOf = (req: Request): NetworkSettings => req.res?.locals.network as NetworkSettings;
