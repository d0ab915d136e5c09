import type { Request } from 'express';
import type { Assets } from './assets.ts';
import type { Templates } from './render/templates.ts';

/** What is the same for every request to one app. */
export interface Site {
  name: string;
  publicUrl?: string;
  isHttps: boolean;
  assets: Assets;
  templates: Templates;
}

export const siteOf = (req: Request): Site => req.app.locals.site as Site;
