import type { Request } from 'express';

/** The token in a link or its form. If it is missing or malformed, an empty one, which opens nothing. */
export function ticketOf(req: Request): string {
  const ticket: unknown = req.method === 'POST' ? req.body?.ticket : req.query.ticket;
  return typeof ticket === 'string' ? ticket : '';
}
