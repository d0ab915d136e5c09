import type { Request } from 'express';
import type { Fakebook } from '../../../fakebook/fakebook.ts';
import { NotFound } from '../../../fakebook/model/errors.ts';
import { render } from '../../render/page.ts';
import { fields, optional } from '../../request/input.ts';
import type { Router } from '../../router.ts';

const ticketQuery = fields({ ticket: optional });

/** One-click unsubscribe (RFC 8058). Mail scanners open links, so only a POST changes anything. */
export function unsubscribeRoutes(router: Router, { notifications }: Fakebook): void {
  const { choices } = notifications.alerts;

  async function ticketIn(req: Request) {
    const { ticket = '' } = ticketQuery(req.query);
    const found = await choices.readTicket(ticket);
    if (!found) throw new NotFound();
    return { ...found, ticket };
  }

  router.get('/unsubscribe', async (req, res) => render(res, 'alerts/unsubscribe', await ticketIn(req)));

  // The RFC forbids a redirect here.
  router.post('/unsubscribe', async (req, res) => {
    const { memberId, kind } = await ticketIn(req);
    await choices.stop(memberId, kind);
    render(res, 'alerts/unsubscribe', { kind, isDone: true });
  });
}
