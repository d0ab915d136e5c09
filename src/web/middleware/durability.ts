import type { ErrorRequestHandler, RequestHandler, Response } from 'express';
import type { Replication } from '../../platform/redis/replication.ts';

/** Holds back the answer to an accepted form until replicas have what it wrote. If they do not, it is an error. */
export function answerOnceReplicated(
  replication: Replication,
  showError: ErrorRequestHandler,
  methods = ['POST'],
): RequestHandler {
  return (req, res, next) => {
    if (!methods.includes(req.method)) return next();
    const replicated = replication.fence();
    const { end } = res;
    res.end = ((...args: Parameters<Response['end']>) => {
      res.end = end;
      if (res.statusCode >= 400) return res.end(...args);
      replicated().then(
        () => res.end(...args),
        (error: unknown) => {
          for (const header of res.headersSent ? [] : ['Location', 'Content-Length', 'Content-Type'])
            res.removeHeader(header);
          showError(error, req, res, next);
        },
      );
      return res;
    }) as Response['end'];
    next();
  };
}
