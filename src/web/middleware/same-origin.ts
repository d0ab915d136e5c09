import type { Request, RequestHandler } from 'express';
import { Forbidden } from '../../fakebook/model/errors.ts';
import type { Site } from '../render/site.ts';

function isForeign(req: Request, publicUrl: string | undefined): boolean {
  const [fetchSite, origin] = [req.get('Sec-Fetch-Site'), req.get('Origin')];
  if (fetchSite && fetchSite !== 'same-origin' && fetchSite !== 'none') return true;
  // Browsers send Sec-Fetch-Site only to https and localhost. A client that sends neither header is no browser.
  if (!origin || origin === publicUrl) return false;
  return !URL.canParse(origin) || new URL(origin).host !== req.host;
}

/** Refuses a form that another site made a member's browser send. */
export function sameOriginOnly({ publicUrl }: Pick<Site, 'publicUrl'>): RequestHandler {
  return (req, _res, next) => {
    const isSafe = req.method === 'GET' || req.method === 'HEAD';
    next(!isSafe && isForeign(req, publicUrl) ? new Forbidden({ code: 'foreign-form' }) : undefined);
  };
}
