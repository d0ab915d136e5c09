import type { Response } from 'express';
import { TURBO_STREAM } from '../request/scripted.ts';
import { PageContext } from './page.ts';

function send(res: Response, type: string, view: string, data: object): void {
  const page = new PageContext(res.req, res);
  res.type(type).send(page.bytesOf(page.site.templates.render(view, data, page)));
}

/** Answers with the Turbo Stream `views/updates/<view>.ejs`. */
export const renderUpdate = (res: Response, view: string, data: object = {}): void =>
  send(res, TURBO_STREAM, `updates/${view}`, data);

/** Answers with one view and no layout. */
export const renderFragment = (res: Response, view: string, data: object): void =>
  send(res, 'html', view, data);
