import type { ErrorRequestHandler, Request, Response } from 'express';
import { NotFound, Refusal, TooOften } from '../../fakebook/errors.ts';
import type { Log } from '../../log.ts';
import { isOutage, Outage } from '../../redis/outage.ts';
import { refusals } from '../../wording/refusals.ts';
import { keepTyped, statusOf } from '../forms.ts';
import { previousPage } from '../going-back.ts';
import { paths } from '../paths.ts';
import { render } from '../render/page.ts';
import { isFromScript, isInPlace } from '../render/update.ts';
import { LoginNeeded } from './session.ts';

interface Failure {
  status: number;
  message: string;
  field?: string;
}

function failureOf(error: unknown): Failure {
  if (error instanceof NotFound) return { status: 404, message: refusals.notFound };
  if (error instanceof Refusal)
    return { status: statusOf(error), message: error.message, field: error.field };
  if (error instanceof LoginNeeded) return { status: 401, message: refusals.loggedOut };
  if (error instanceof Error && 'code' in error && error.code === 'ENOSPC')
    return { status: 507, message: refusals.diskFull };
  if (isOutage(error)) return { status: 503, message: refusals.outage };
  // Express and its body parser give their own errors a status.
  const status = error instanceof Error && 'status' in error ? Number(error.status) : 500;
  if (status === 413) return { status, message: refusals.formTooLarge };
  if (status >= 400 && status < 500) return { status, message: refusals.unreadable };
  return { status: 500, message: refusals.ourFault };
}

function askToLogIn(req: Request, res: Response): void {
  const next = req.method === 'POST' ? previousPage(req) : req.originalUrl;
  // A redirect would lose what they wrote.
  const hasText = req.method === 'POST' && req.body?.text && req.get('Origin');
  if (!hasText) return void res.redirect(303, paths.login(next));
  keepTyped(req, res, new Refusal(refusals.loggedOut));
  render(res.status(401), 'entrance/login', { next });
}

/** Turns every error into a page that names the cause and keeps what was typed. */
export function errorPages(log: Log): ErrorRequestHandler {
  return (error: unknown, req, res, _next) => {
    if (res.headersSent) return void res.destroy();
    const wantsJson = isInPlace(req) || (req.method === 'POST' && isFromScript(req));
    if (error instanceof LoginNeeded && !wantsJson) return askToLogIn(req, res);

    const { status, message, field } = failureOf(error);
    if (status >= 500 && status !== 503)
      log.error({ err: error, requestId: res.get('X-Request-Id'), route: req.route?.path }, 'request failed');
    // Nothing else would tell of a store that refuses files, or of replicas that lag.
    if (error instanceof Outage) log.warn({ err: error }, 'request put off');
    if (status === 503) res.set('Retry-After', '5');
    if (error instanceof TooOften) res.set('Retry-After', String(error.retryAfterSeconds));
    if (wantsJson) return void res.status(status).json({ message, field });
    if (req.method === 'POST') keepTyped(req, res);
    render(res.status(status), 'error', { status, message, back: previousPage(req) });
  };
}
