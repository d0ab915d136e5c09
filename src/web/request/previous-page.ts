import type { Application, Request } from 'express';
import { routerOf } from '../router.ts';

const HERE = 'http://here.invalid';

/** The path, if it stays on this site. A link from elsewhere must not be able to send a member away. */
export function localPath(typed: unknown): string | undefined {
  if (typeof typed !== 'string' || !typed.startsWith('/') || !URL.canParse(typed, HERE)) return undefined;
  const { origin, pathname, search } = new URL(typed, HERE);
  return origin === HERE && !pathname.startsWith('//') ? pathname + search : undefined;
}

const pagePatterns = new WeakMap<Application, RegExp>();

/** Whether some route answers a GET at this path. A form's own address is no page just because `/things/:id` fits it. */
function isPage(app: Application, path: string): boolean {
  let pattern = pagePatterns.get(app);
  if (!pattern) {
    const pathsOf = (method: string): string[] =>
      routerOf(app).routes.flatMap((route) => (route.method === method ? route.path : []));
    const pages = pathsOf('GET');
    const forms = pathsOf('POST').filter((form) => !form.includes(':') && !pages.includes(form));
    const anyOf = (paths: string[]): string => `(${paths.join('|').replace(/[:*]\w+/g, '[^/]+')})/?$`;
    pattern = new RegExp(`^(?!${anyOf(forms)})${anyOf(pages)}`, 'i');
    pagePatterns.set(app, pattern);
  }
  return pattern.test(path);
}

/** The page that a form was sent from, unless that was the answer to another form and cannot be opened again. */
export function previousPage(req: Request): string | undefined {
  const referrer = req.get('Referer') ?? '';
  if (!URL.canParse(referrer)) return undefined;
  const { pathname, search } = new URL(referrer);
  return isPage(req.app, pathname) ? localPath(pathname + search) : undefined;
}

/** Whether a form was sent from the page at its own address, which asked if the member is sure. */
export const wasConfirmed = (req: Request): boolean => previousPage(req) === req.path;
