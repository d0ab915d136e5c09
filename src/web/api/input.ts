import type { Request } from 'express';
import { z } from 'zod';
import { NotFound, Refusal } from '../../fakebook/model/errors.ts';
import { excerpt } from '../../platform/text/clean.ts';
import { attachmentsIn } from '../middleware/uploads.ts';
import type { Call, Endpoint } from './endpoint.ts';

type Sent = Record<string, unknown>;

export const JSON_TYPE = 'application/json';
export const MULTIPART_TYPE = 'multipart/form-data';

/** An unknown field is refused: a mistyped `audience` must not send a post to the usual one. */
function parse(schema: z.ZodObject, sent: Sent): Sent {
  const { data, error } = schema.safeParse(sent, { reportInput: true });
  if (!error) return data;
  const [first] = error.issues as [z.core.$ZodIssue];
  const { path, input } = first;
  const unknown = error.issues.find((issue) => issue.code === 'unrecognized_keys');
  const field = excerpt((unknown ? [...unknown.path, unknown.keys[0]] : path).join('.'));
  if (unknown) throw new Refusal({ code: 'unknown-field', field }, field);
  if (first.code === 'invalid_type' && first.expected === 'string' && typeof input === 'number')
    throw new Refusal({ code: 'not-a-string', field }, field);
  throw new Refusal({ code: input === undefined ? 'missing-field' : 'bad-field', field }, field);
}

/** A query or a multipart body has only text. A list is a repeated field, and whatever else is not text is JSON. */
function decoderFor(schema: z.ZodObject): (sent: Sent) => Sent {
  const { properties = {} } = z.toJSONSchema(schema, { io: 'input' });

  function decode(value: unknown, wanted: unknown): unknown {
    const { type = 'string', items } = (wanted ?? {}) as z.core.JSONSchema.BaseSchema;
    if (type === 'array') return [value].flat().map((item) => decode(item, items));
    if (type === 'string' || typeof value !== 'string') return value;
    try {
      return JSON.parse(value);
    } catch {
      return value;
    }
  }

  return (sent) =>
    Object.fromEntries(Object.entries(sent).map(([name, value]) => [name, decode(value, properties[name])]));
}

/** Makes the function that parses an endpoint's requests. It checks shapes only: `Fakebook` judges the values. */
export function inputReader(
  endpoint: Endpoint,
): (req: Request) => Pick<Call, 'params' | 'query' | 'body' | 'attachments'> {
  const paramsSchema = z.object(endpoint.params ?? {});
  const querySchema = z.strictObject(endpoint.query ?? {});
  const bodySchema = z.strictObject(endpoint.body ?? {});
  const [decodeQuery, decodeParts] = [decoderFor(querySchema), decoderFor(bodySchema)];
  const types = endpoint.takesFiles ? [JSON_TYPE, MULTIPART_TYPE] : [JSON_TYPE];

  function bodyOf(req: Request): Sent {
    const isEmpty = req.get('Content-Length') === '0' || req.is(types) === null;
    if (isEmpty) return {};
    if (!req.is(types)) throw new Refusal({ code: 'bad-content-type', types: types.join(', ') });
    if (Array.isArray(req.body)) throw new Refusal({ code: 'bad-json' });
    if (req.is(JSON_TYPE)) return req.body;
    const { alt: _readWithTheFiles, ...parts } = req.body;
    return decodeParts(parts);
  }

  return (req) => {
    const { data: params } = paramsSchema.safeParse(req.params);
    if (!params) throw new NotFound();
    return {
      params,
      // Players and photo frames add parameters of their own to a file's address.
      query: endpoint.produces && !endpoint.query ? {} : parse(querySchema, decodeQuery(req.query)),
      body: endpoint.method === 'get' ? {} : parse(bodySchema, bodyOf(req)),
      attachments: attachmentsIn(req),
    };
  };
}
