import type { RequestHandler } from 'express';
import type { Fakebook } from '../../fakebook/fakebook.ts';
import type { ApiOptions } from './router.ts';

const UNDER_API = /^\/api\/v\d+(\/|$)/i;

/** Answers all that is under `/api/v1`. Its code is loaded by the first such request. */
export function api(fakebook: Fakebook, options: ApiOptions): RequestHandler {
  let loading: Promise<RequestHandler> | undefined;
  return (req, res, next) => {
    if (!UNDER_API.test(req.path)) return next();
    loading ??= import('./router.ts').then(({ apiRouter }) => apiRouter(fakebook, options));
    return loading.then((router) => router(req, res, next));
  };
}
