import type { Response } from 'express';
import { TURBO_STREAM } from '../request/turbo.ts';
import { PageContext } from './page.ts';
import type { UpdateName, ViewData, ViewName } from './view-data/index.ts';

function send(res: Response, type: string, view: string, data: object): void {
  const page = new PageContext(res.req, res);
  res.type(type).send(page.bytesOf(page.site.templates.render(view, data, page)));
}

/** Answers with a Turbo Stream, for the script to apply to its page. */
export function renderUpdate<View extends UpdateName>(res: Response, view: View, data: ViewData[View]): void {
  send(res, TURBO_STREAM, view, data);
}

/** Answers with one view and no layout. */
export function renderFragment<View extends ViewName>(res: Response, view: View, data: ViewData[View]): void {
  send(res, 'html', view, data);
}
