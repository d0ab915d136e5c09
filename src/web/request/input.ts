import type { Request } from 'express';
import { z } from 'zod';
import { NotFound, Refusal } from '../../fakebook/model/errors.ts';
import type { CommentId, ConversationId, GroupId, MemberId, PostId } from '../../fakebook/model/ids.ts';

const ID = /^[1-9]\d{0,13}$/;

export const text = z.string();
export const optional = z.string().optional();

/** Text that may be left out when photos are sent. `Fakebook` refuses a form with neither. */
export const textBesidePhotos = z.string().default('');

/** Goes beside `text`. Without it, the text is shown exactly as it was typed. */
export const format = z
  .enum(['', 'marked'])
  .optional()
  .transform((sent) => sent || undefined);

/** A field that may be repeated, as a set of checkboxes is. */
export const list = z.union([z.string().transform((one) => [one]), z.array(z.string())]).default([]);

/** Ids, in a repeated field or with commas between. */
export function idList<Id extends number>() {
  return list
    .transform((parts) => parts.flatMap((part) => part.split(',')).filter(Boolean))
    .pipe(
      z.array(
        z
          .string()
          .regex(ID)
          .transform((id) => Number(id) as Id),
      ),
    );
}

/** Anything else becomes NaN, so that `Fakebook` refuses it and names the allowed range. */
export const wholeNumber = z
  .string()
  .transform((typed) => (/^\s*\d+\s*$/.test(typed) ? Number(typed) : Number.NaN));

export const checkbox = optional.transform((typed) => Boolean(typed));

/** A field that holds an id, or is empty. */
export function optionalId<Id extends number>() {
  return z
    .union([z.literal(''), z.string().regex(ID)])
    .optional()
    .transform((typed) => (typed ? (Number(typed) as Id) : undefined));
}

/**
 * A reader for a form or a query. It checks the shape only: `Fakebook` decides which values are allowed.
 *
 * @example
 * const commentForm = fields({ text });
 * commentForm(req.body).text;
 */
export function fields<Shape extends z.ZodRawShape>(shape: Shape) {
  const schema = z.object(shape);
  return (sent: Record<string, unknown> = {}): z.output<typeof schema> => {
    const { data, error } = schema.safeParse(sent);
    if (!error) return data;
    const field = String(error.issues[0]?.path[0]);
    if (sent[field] === undefined) throw new Refusal({ code: 'missing-field', field }, field);
    throw new Refusal(
      Array.isArray(sent[field]) ? { code: 'repeated-field', field } : { code: 'bad-field', field },
      field,
    );
  };
}

const cursorQuery = fields({ before: optional });
const numberQuery = fields({ before: optionalId() });
const searchQuery = fields({ q: optional });
const passwordForm = fields({ password: text });
const codeForm = fields({ code: text });
const groupField = fields({ group: optionalId<GroupId>() });

export const searchOf = (req: Request): string | undefined => searchQuery(req.query).q;
export const passwordOf = (req: Request): string => passwordForm(req.body).password;
export const codeOf = (req: Request): string => codeForm(req.body).code;

/** The group that something new is for: in the link to its form, or in the form when that comes back. */
export const targetGroupOf = (req: Request): GroupId | undefined => groupField(req.body ?? req.query).group;

export const cursorOf = (req: Request): string | undefined => cursorQuery(req.query).before;

export function idCursorOf<Id extends number>(req: Request): Id | undefined {
  return numberQuery(req.query).before as Id | undefined;
}

export function idIn<Id extends number>(req: Request, name: string): Id {
  const typed = String(req.params[name]);
  if (!ID.test(typed)) throw new NotFound();
  return Number(typed) as Id;
}

export const memberId = (req: Request): MemberId => idIn(req, 'member');
export const postId = (req: Request): PostId => idIn(req, 'post');
export const groupId = (req: Request): GroupId => idIn(req, 'group');
export const commentId = (req: Request): CommentId => idIn(req, 'comment');
export const conversationId = (req: Request): ConversationId => idIn(req, 'conversation');
