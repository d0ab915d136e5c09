import type { RequestHandler, Response } from 'express';
import type { Fakebook } from '../../fakebook/fakebook.ts';
import { Forbidden, Refusal } from '../../fakebook/model/errors.ts';
import type { Bearer } from '../../fakebook/people/security/api-tokens.ts';
import type { Endpoint } from './endpoint.ts';

export const tokenOf = (res: Response): Bearer => res.locals.token as Bearer;

/** Everything after this needs a good token. */
export function tokensOnly({ accounts }: Fakebook): RequestHandler {
  return async (req, res, next) => {
    const secret = /^Bearer +(\S+)$/i.exec(req.get('Authorization') ?? '')?.[1];
    res.locals.token = secret && (await accounts.tokens.check(secret));
    next(res.locals.token ? undefined : new Refusal({ code: 'bad-token' }));
  };
}

/** Refuses a token that lacks the rights for an endpoint, before any of the body is read. */
export function checkRights({ method, isForAdmins }: Endpoint): RequestHandler {
  return (_req, res, next) => {
    const { scope, isAdmin } = tokenOf(res);
    if (isForAdmins && !isAdmin) throw new Forbidden({ code: 'admin-token-needed' });
    if (method !== 'get' && scope !== 'write') throw new Forbidden({ code: 'read-only-token' });
    next();
  };
}
