import { randomUUID } from 'node:crypto';
import type { RequestHandler } from 'express';
import type { Log } from '../../platform/log.ts';
import type { Metrics } from '../metrics.ts';

const FORWARDED_ID = /^[\w-]{8,64}$/;

/** Gives each request an id, times it, and logs it. Only the route's pattern is kept: an address may hold a token. */
export function logRequests(metrics: Metrics, log: Log): RequestHandler {
  return (req, res, next) => {
    const startedAt = performance.now();
    const forwarded = req.headers['x-request-id'];
    const requestId =
      typeof forwarded === 'string' && FORWARDED_ID.test(forwarded) ? forwarded : randomUUID();
    res.setHeader('X-Request-Id', requestId);
    res.on('finish', () => {
      const ms = performance.now() - startedAt;
      const route = String(req.route?.path ?? 'none');
      if (!route.endsWith('/live')) metrics.record(req.method, route, res.statusCode, ms / 1000);
      log.info(
        { requestId, method: req.method, route, status: res.statusCode, ms: Math.round(ms) },
        'request',
      );
    });
    next();
  };
}
