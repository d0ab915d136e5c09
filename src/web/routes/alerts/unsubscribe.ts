import { type Request, Router } from 'express';
import type { Fakebook } from '../../../fakebook/fakebook.ts';
import { NotFound } from '../../../fakebook/model/errors.ts';
import { render } from '../../render/page.ts';
import { fields, optional } from '../../request/input.ts';

const ticketQuery = fields({ ticket: optional });

/** One-click unsubscribe (RFC 8058). Mail scanners open links, so only a POST changes anything. */
export function unsubscribeRoutes(fakebook: Fakebook): Router {
  const {
    alerts: { choices },
  } = fakebook.notifications;
  const router = Router();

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

  return router;
}
