import type { Request, Response } from 'express';
import type { z } from 'zod';
import type { Fakebook } from '../../fakebook/fakebook.ts';
import type { MemberId } from '../../fakebook/model/ids.ts';
import type { Upload } from '../../fakebook/model/photo.ts';
import type { Charge } from '../../fakebook/people/security/throttle.ts';

type Shape = z.ZodRawShape;
type Parsed<Fields extends Shape> = z.output<z.ZodObject<Fields>>;
type Answer<Schema> = Schema extends z.ZodType ? z.input<Schema> : unknown;

/** A request that has passed every check of the frame. */
export interface Call<Params extends Shape = Shape, Query extends Shape = Shape, Body extends Shape = Shape> {
  fakebook: Fakebook;
  /** The member whose token it is. */
  me: MemberId;
  tokenId: string;
  /** The token has admin rights. Without them, an admin's token may do only what any member's may. */
  isAdmin: boolean;
  params: Parsed<Params>;
  query: Parsed<Query>;
  body: Parsed<Body>;
  attachments: Upload[];
  req: Request;
  res: Response;
}

interface Declaration<Params extends Shape, Query extends Shape, Body extends Shape, Schema> {
  /** The `operationId`, as in `createPost`. */
  name: string;
  /** Under `/api/v1`, as in `/posts/:post`. */
  path: string;
  tag: string;
  summary: string;
  description?: string;
  /** Any token may GET, and the other methods need one that can write. This asks for admin rights as well. */
  isForAdmins?: boolean;
  /** The allowance that the same act on a page draws on. */
  limit?: Charge[0];
  /** One that does not fit makes a 404. */
  params?: Params;
  query?: Query;
  body?: Body;
  /** The body may also be multipart, with files as `attachments` and their descriptions as `alt`. */
  takesFiles?: boolean;
  /** What a refusal's `field` is called here, where that differs from the page's form. */
  fieldNames?: Record<string, string>;
  /** Without this or `produces`, the answer is a 204. */
  response?: Schema;
}

interface Action<Params extends Shape, Query extends Shape, Body extends Shape, Schema>
  extends Declaration<Params, Query, Body, Schema> {
  method: 'get' | 'post' | 'put' | 'patch' | 'delete';
  /** The media type of an answer that is not JSON, which the handler writes to `res` itself. */
  produces?: string;
  handle(call: Call<Params, Query, Body>): Promise<Answer<Schema>>;
}

interface Creation<Params extends Shape, Query extends Shape, Body extends Shape, Schema, Made>
  extends Declaration<Params, Query, Body, Schema> {
  /** Returns only ids, which are kept for a repeat. `submission` is for the `Fakebook` methods that take one. */
  create(call: Call<Params, Query, Body>, submission?: string): Promise<Made>;
  /** Reads it afresh, so that a repeat shows nothing that has since been deleted or hidden. */
  show(call: Call<Params, Query, Body>, made: Made): Promise<Answer<Schema>>;
}

export type Endpoint =
  | Action<Shape, Shape, Shape, z.ZodType | undefined>
  | (Creation<Shape, Shape, Shape, z.ZodType | undefined, unknown> & {
      method: 'post';
      produces?: undefined;
    });

type None = Record<never, never>;

/** Declares an endpoint. Its route, its part of the OpenAPI document and the parsing of its requests all follow. */
export const endpoint = <
  Params extends Shape = None,
  Query extends Shape = None,
  Body extends Shape = None,
  Schema extends z.ZodType | undefined = undefined,
>(
  declared: Action<Params, Query, Body, Schema>,
): Endpoint => declared as Endpoint;

/** Declares a POST that makes something. It answers 201, and honours `Idempotency-Key`. */
export const creation = <
  Made,
  Schema extends z.ZodType,
  Params extends Shape = None,
  Query extends Shape = None,
  Body extends Shape = None,
>(
  declared: Creation<Params, Query, Body, Schema, Made>,
): Endpoint => ({ ...declared, method: 'post' }) as Endpoint;

export function successOf(declared: Endpoint): number {
  if ('create' in declared) return 201;
  return declared.response || declared.produces ? 200 : 204;
}
