import type { ErrorRequestHandler, Request, Response } from 'express';
import { NotFound, Refusal, TooOften } from '../../fakebook/model/errors.ts';
import { type RefusalReason, sentenceFor } from '../../fakebook/model/refusals.ts';
import type { Log } from '../../platform/log.ts';
import { isOutage, Outage } from '../../platform/redis/outage.ts';
import { keepTyped, statusOf } from '../forms.ts';
import { paths } from '../paths.ts';
import { render } from '../render/page.ts';
import { previousPage } from '../request/previous-page.ts';
import { isFromScript, isInPlace } from '../request/turbo.ts';
import { LoginNeeded } from '../request/viewer.ts';

interface Failure {
  status: number;
  code: Refusal['code'];
  message: string;
  field?: string;
}

function failure(status: number, reason: RefusalReason): Failure {
  return { status, code: reason.code, message: sentenceFor(reason) };
}

function failureOf(error: unknown): Failure {
  if (error instanceof NotFound) return failure(404, { code: 'not-found' });
  if (error instanceof Refusal)
    return { status: statusOf(error), code: error.code, message: error.message, field: error.field };
  if (error instanceof LoginNeeded) return failure(401, { code: 'logged-out' });
  if (error instanceof Error && 'code' in error && error.code === 'ENOSPC')
    return failure(507, { code: 'disk-full' });
  if (isOutage(error)) return failure(503, { code: 'outage' });
  // Express and its body parser give their own errors a status.
  const status = error instanceof Error && 'status' in error ? Number(error.status) : 500;
  if (status === 413) return failure(status, { code: 'form-too-large' });
  if (status >= 400 && status < 500) return failure(status, { code: 'unreadable' });
  return failure(500, { code: 'our-fault' });
}

/** What to say of an error. Logs one that is our fault, and says when to try again after one that will pass. */
export function noteFailure(log: Log, error: unknown, req: Request, res: Response): Failure {
  const failed = failureOf(error);
  const { status } = failed;
  if (status >= 500 && status !== 503)
    log.error({ err: error, requestId: res.get('X-Request-Id'), route: req.route?.path }, 'request failed');
  // Nothing else would tell of a store that refuses files, or of replicas that lag.
  if (error instanceof Outage) log.warn({ err: error }, 'request put off');
  if (status === 503) res.set('Retry-After', '5');
  if (error instanceof TooOften) res.set('Retry-After', String(error.retryAfterSeconds));
  return failed;
}

function askToLogIn(req: Request, res: Response): void {
  const next = req.method === 'POST' ? previousPage(req) : req.originalUrl;
  // A redirect would lose what they wrote.
  const hasText = req.method === 'POST' && req.body?.text && req.get('Origin');
  if (!hasText) return void res.redirect(303, paths.login(next));
  keepTyped(req, res, new Refusal({ code: 'logged-out' }));
  render(res.status(401), 'login/index', { next });
}

/** Turns every error into a page that names the cause and keeps what was typed. */
export function errorPages(log: Log): ErrorRequestHandler {
  return (error: unknown, req, res, _next) => {
    if (res.headersSent) return void res.destroy();
    const isTus = req.get('Tus-Resumable') !== undefined;
    const wantsJson = isTus || isInPlace(req) || (req.method === 'POST' && isFromScript(req));
    if (error instanceof LoginNeeded && !wantsJson) return askToLogIn(req, res);

    const { status, code, message, field } = noteFailure(log, error, req, res);
    if (wantsJson) return void res.status(status).json({ code, message, field });
    if (req.method === 'POST') keepTyped(req, res);
    render(res.status(status), 'error', { status, message, back: previousPage(req) });
  };
}
