import type { Request } from 'express';
import type { Confirmation } from '../../fakebook/people/security/dependencies.ts';
import { passwordOf } from './input.ts';
import { sessionOf } from './viewer.ts';

/** What the member offers to show that it is them: the form's password or, if they have none, their session. */
export function confirmationOf(req: Request): Confirmation {
  const { id, account } = sessionOf(req);
  return account.hasPassword ? passwordOf(req) : { sessionId: id };
}
