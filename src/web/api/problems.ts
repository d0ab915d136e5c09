import { STATUS_CODES } from 'node:http';
import type { ErrorRequestHandler } from 'express';
import { z } from 'zod';
import { Refusal } from '../../fakebook/model/errors.ts';
import type { Log } from '../../platform/log.ts';
import { noteFailure } from '../middleware/error-pages.ts';

export const PROBLEM_TYPE = 'application/problem+json';

/** The refusals that HTTP has a status of its own for. */
const STATUSES: Partial<Record<Refusal['code'], number>> = {
  'bad-json': 400,
  unreadable: 400,
  'bad-token': 401,
  'unknown-endpoint': 404,
  'wrong-method': 405,
  'idempotency-key-busy': 409,
  'form-too-large': 413,
  'bad-content-type': 415,
};

export const problem = z
  .object({
    type: z.string(),
    title: z.string(),
    status: z.int(),
    detail: z.string().describe('The cause, in a sentence for people. It may be reworded.'),
    code: z.string().describe('The cause, for programs, such as `too-long`. It never changes.'),
    field: z.string().optional().describe('The field at fault.'),
  })
  .meta({ id: 'Problem', description: 'An error, as in RFC 9457.' });

/** Turns every error into a problem. */
export function problems(log: Log): ErrorRequestHandler {
  return (error: unknown, req, res, _next) => {
    if (res.headersSent) return void res.destroy();
    const failure = noteFailure(log, error, req, res);
    const status = STATUSES[failure.code] ?? failure.status;
    const field = failure.field ?? (error instanceof Refusal ? error.values.field?.toString() : undefined);
    const renamed = Object.entries<string>(res.locals.fieldNames ?? {}).find(([name]) => name === field);
    if (status === 401) res.set('WWW-Authenticate', 'Bearer');
    res
      .status(status)
      .type(PROBLEM_TYPE)
      .json({
        type: 'about:blank',
        title: STATUS_CODES[status] ?? '',
        status,
        detail: failure.message,
        code: failure.code,
        field: renamed?.[1] ?? field,
      } satisfies z.input<typeof problem>);
  };
}
