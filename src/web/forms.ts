import type { Request, RequestHandler, Response } from 'express';
import { Forbidden, Refusal, TooOften } from '../fakebook/model/errors.ts';
import { isFromScript } from './request/turbo.ts';

export type Handler = (req: Request, res: Response) => Promise<void> | void;

/** A form that was sent and not accepted, on its way back into a page. */
export interface RefusedForm {
  action: string;
  values: Record<string, string>;
  /** The same, for fields that may be repeated. */
  lists?: Record<string, string[]>;
  message?: string;
  field?: string;
  /** Set once a form on the page has taken it. If none does, the layout shows it, so that no text is lost. */
  isShown: boolean;
}

export function statusOf(refusal: Refusal): number {
  if (refusal instanceof TooOften) return 429;
  return refusal instanceof Forbidden ? 403 : 422;
}

/** Keeps what was typed, passwords and codes apart, for the page that is about to be rendered. */
export function keepTyped(req: Request, res: Response, refusal?: Refusal): void {
  const typed = Object.entries((req.body ?? {}) as Record<string, unknown>)
    .filter(([name]) => !/password|^code$/i.test(name))
    .map(([name, value]) => [name, [value].flat().filter((part) => typeof part === 'string')] as const);
  const refused: RefusedForm = {
    action: req.path,
    values: Object.fromEntries(
      typed.map(([name, parts]) => [name, parts.join(name === 'text' ? '\n' : ' ')]),
    ),
    lists: Object.fromEntries(typed),
    message: refusal?.message,
    field: refusal?.field,
    isShown: false,
  };
  res.locals.refused = refused;
}

/**
 * A form's route. If `submit` is refused, `showAgain` renders the form's page, with the reason and what was typed.
 *
 * @example
 * router.post('/posts/:post/edit', form(savePost, showEditor));
 */
export function form(submit: Handler, showAgain: Handler): RequestHandler {
  return async (req, res) => {
    try {
      await submit(req, res);
    } catch (error) {
      if (!(error instanceof Refusal) || isFromScript(req)) throw error;
      keepTyped(req, res, error);
      await showAgain(req, res.status(statusOf(error)));
    }
  };
}
