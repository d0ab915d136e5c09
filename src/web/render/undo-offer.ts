import type { Response } from 'express';
import type { PostId } from '../../fakebook/model/ids.ts';
import { MINUTE } from '../../platform/time/units.ts';
import { siteOf } from './site.ts';

const COOKIE = 'trashed';

/** Has the next page offer to undo a deletion. A cookie, unlike a query, is gone when that page is opened again. */
export function offerUndo(res: Response, id: PostId): void {
  const secure = siteOf(res.req).isHttps || res.req.secure;
  res.cookie(COOKIE, id, { httpOnly: true, sameSite: 'lax', secure, maxAge: MINUTE });
}

export function takeUndoOffer(res: Response): PostId | undefined {
  const id = Number(res.req.cookies?.[COOKIE]);
  if (!Number.isSafeInteger(id)) return undefined;
  res.clearCookie(COOKIE);
  return id as PostId;
}
