import type { Request } from 'express';
import type { Provider } from '../../fakebook/people/security/single-sign-on.ts';
import type { MediaConverter } from '../../platform/media/converter.ts';
import type { Assets } from '../assets.ts';
import type { Fragments } from './fragments.ts';
import type { Templates } from './templates.ts';

/** What is the same for every request to one app. */
export interface Site {
  /** As configured. The admin's choice, which is in Redis, comes first. */
  name: string;
  publicUrl?: string;
  isHttps: boolean;
  /** For single sign-on. */
  provider?: Provider;
  assets: Assets;
  media: Pick<MediaConverter, 'availability'>;
  templates: Templates;
  fragments: Fragments;
}

/** An absolute URL, to show on a page. Never mail it: without `PUBLIC_URL` it trusts the request's Host header. */
export const addressOf = (req: Request, path: string): string =>
  (siteOf(req).publicUrl ?? `${req.protocol}://${req.host}`) + path;

export const siteOf = (req: Request): Site => req.app.locals.site as Site;
