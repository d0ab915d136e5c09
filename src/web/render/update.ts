import type { Request, Response } from 'express';
import { PageContext } from './page.ts';

const TURBO_STREAM = 'text/vnd.turbo-stream.html';

/** Whether a script sent this request, and so can show a refusal without leaving its page. */
export const isFromScript = (req: Request): boolean => req.get('Accept')?.includes(TURBO_STREAM) ?? false;

/** Whether the script wants part of its page back, in place of a redirect or a whole page. */
export const isInPlace = (req: Request): boolean =>
  isFromScript(req) && req.get('Fakebook-Shown') !== undefined;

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
