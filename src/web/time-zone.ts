import type { Request, RequestHandler } from 'express';
import type { Fakebook } from '../fakebook/fakebook.ts';
import { zoneOf } from '../fakebook/model/account.ts';
import { Refusal } from '../fakebook/model/errors.ts';
import { isZone, readTime } from '../platform/time/zones.ts';
import { sessionOf } from './request/viewer.ts';

/** The zone that the member chose, or else their browser's. */
export const viewerZone = (req: Request): string => zoneOf(sessionOf(req).account);

/** Jobs need a member's zone when no browser is there to ask, so the one in its cookie is kept. */
export function rememberZone({ accounts }: Fakebook): RequestHandler {
  return async (req, _res, next) => {
    const { account } = sessionOf(req);
    const zone: unknown = req.cookies.zone;
    if (zone && zone !== account.browserZone && isZone(zone)) {
      account.browserZone = zone;
      await accounts.setZone(account.id, 'browserZone', zone);
    }
    next();
  };
}

/** A time from a form's field, or undefined if that was left empty. */
export async function timeIn(
  req: Request,
  typed: string | undefined,
  field: string,
): Promise<number | undefined> {
  if (!typed?.trim()) return undefined;
  const at = await readTime(typed, viewerZone(req));
  if (at === undefined) throw new Refusal({ code: 'bad-time' }, field);
  return at;
}
