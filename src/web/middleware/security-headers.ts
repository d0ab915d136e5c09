import type { RequestHandler } from 'express';
import helmet from 'helmet';
import type { Site } from '../render/site.ts';

/** The one style element that Turbo adds. Its version is pinned, and the browser tests fail if this is stale. */
const TURBO_PROGRESS_BAR = "'sha256-WAyOw4V+FqDc35lQPyRADLBWbuNK8ahvYEaQIYF1+Ps='";

/** No inline script, nothing from another origin, no framing, and no copy of a page in any cache. */
export function securityHeaders({ isHttps }: Pick<Site, 'isHttps'>): RequestHandler {
  const protect = helmet({
    contentSecurityPolicy: {
      // The defaults upgrade requests to https, which breaks a network served over plain HTTP at home.
      useDefaults: false,
      directives: {
        defaultSrc: ["'self'"],
        // Previews of what is about to be sent.
        imgSrc: ["'self'", 'blob:'],
        mediaSrc: ["'self'", 'blob:'],
        styleSrc: ["'self'", TURBO_PROGRESS_BAR],
        baseUri: ["'none'"],
        formAction: ["'self'"],
        frameAncestors: ["'none'"],
        objectSrc: ["'none'"],
      },
    },
    // Under 'no-referrer', browsers send our own forms with `Origin: null`.
    referrerPolicy: { policy: 'same-origin' },
    strictTransportSecurity: isHttps && { includeSubDomains: false },
    // Over plain HTTP, browsers only complain about these two.
    crossOriginOpenerPolicy: isHttps,
    originAgentCluster: isHttps,
    xFrameOptions: { action: 'deny' },
  });
  return (req, res, next) => protect(req, res.set('Cache-Control', 'no-store'), next);
}
