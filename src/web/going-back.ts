import type { Request } from 'express';

const HERE = 'http://here.invalid';

/** The path, if it stays on this site. A link from elsewhere must not be able to send a member away. */
export function localPath(typed: unknown): string | undefined {
  if (typeof typed !== 'string' || !typed.startsWith('/') || !URL.canParse(typed, HERE)) return undefined;
  const { origin, pathname, search } = new URL(typed, HERE);
  return origin === HERE && !pathname.startsWith('//') ? pathname + search : undefined;
}

/** The page that a form was sent from, unless that page was itself the answer to a form. */
export function previousPage(req: Request): string | undefined {
  const referrer = req.get('Referer') ?? '';
  if (!URL.canParse(referrer)) return undefined;
  const { pathname, search } = new URL(referrer);
  const answeredAForm =
    /^\/(posts|signup|login|groups\/\d+\/cover)$|^\/posts\/\d+\/(comments|like|unlike)$|^\/friends\/\d+\//;
  return answeredAForm.test(pathname) ? undefined : localPath(pathname + search);
}
