import { STATUS_CODES } from 'node:http';
import { z } from 'zod';
import { type Endpoint, successOf } from './endpoint.ts';
import { endpoints } from './endpoints/index.ts';
import { idempotencyKey, KEY_HEADER } from './idempotency.ts';
import { JSON_TYPE, MULTIPART_TYPE } from './input.ts';
import { PROBLEM_TYPE, problem } from './problems.ts';
import { BASE } from './schemas.ts';

type JsonSchema = z.core.JSONSchema.BaseSchema;

const FILE_FIELDS = {
  attachments: z.array(z.file()).optional().describe('Photos, videos, sound or any other files.'),
  alt: z.array(z.string()).optional().describe('A description of each attachment, in the same order.'),
};

/** Turns zod schemas into JSON Schema, and gathers those with an id as the document's named components. */
class Schemas {
  readonly named: Record<string, JsonSchema> = {};

  convert(schema: z.ZodType, io: 'input' | 'output'): JsonSchema {
    // Wrapped, so that a named schema becomes a reference even at the top.
    const converted = z.toJSONSchema(z.object({ schema }), {
      io,
      // The format says it all, and zod's pattern for a time is 300 characters long.
      override: ({ jsonSchema }) => void (jsonSchema.format && delete jsonSchema.pattern),
    });
    const { $defs, properties } = JSON.parse(
      JSON.stringify(converted).replaceAll('"#/$defs/', '"#/components/schemas/'),
    );
    Object.assign(this.named, $defs);
    return properties.schema;
  }
}

function parametersOf(endpoint: Endpoint, schemas: Schemas) {
  const headers = 'create' in endpoint ? { [KEY_HEADER]: idempotencyKey.optional() } : {};
  const places = { path: endpoint.params, query: endpoint.query, header: headers };
  return Object.entries(places).flatMap(([place, fields = {}]) => {
    const { properties = {}, required = [] } = schemas.convert(z.object(fields), 'input');
    return Object.entries(properties).map(([name, property]) => {
      const { description, ...schema } = property as JsonSchema;
      return { name, in: place, required: required.includes(name), description, schema };
    });
  });
}

function requestBodyOf({ body, takesFiles }: Endpoint, schemas: Schemas) {
  if (!body && !takesFiles) return undefined;
  const schema = schemas.convert(z.strictObject({ ...body }), 'input');
  const content: Record<string, { schema: JsonSchema }> = body ? { [JSON_TYPE]: { schema } } : {};
  if (takesFiles)
    content[MULTIPART_TYPE] = {
      schema: schemas.convert(z.strictObject({ ...body, ...FILE_FIELDS }), 'input'),
    };
  return { required: Boolean(takesFiles || schema.required), content };
}

function responsesOf(endpoint: Endpoint, schemas: Schemas) {
  const { response, produces } = endpoint;
  const status = successOf(endpoint);
  const json = response && { [JSON_TYPE]: { schema: schemas.convert(response, 'output') } };
  const refused = { [PROBLEM_TYPE]: { schema: schemas.convert(problem, 'output') } };
  return {
    [produces ? '2XX' : status]: {
      description: STATUS_CODES[status],
      content: produces ? { [produces]: {} } : json,
    },
    '4XX': { description: 'Refused. After a 429, wait as long as `Retry-After` says.', content: refused },
    '5XX': { description: 'The server failed. After a 503, try again.', content: refused },
  };
}

function operationOf(endpoint: Endpoint, schemas: Schemas) {
  const { name, tag, summary, description, method, isForAdmins } = endpoint;
  return {
    operationId: name,
    tags: [tag],
    summary,
    description,
    security: [{ token: [method === 'get' ? 'read' : 'write', ...(isForAdmins ? ['admin'] : [])] }],
    parameters: parametersOf(endpoint, schemas),
    requestBody: requestBodyOf(endpoint, schemas),
    responses: responsesOf(endpoint, schemas),
  };
}

function build() {
  const schemas = new Schemas();
  const paths: Record<string, Record<string, ReturnType<typeof operationOf>>> = {};
  for (const endpoint of endpoints) {
    const path = BASE + endpoint.path.replace(/:(\w+)/g, '{$1}');
    paths[path] = { ...paths[path], [endpoint.method]: operationOf(endpoint, schemas) };
  }
  return {
    openapi: '3.1.0',
    info: {
      title: 'Fakebook API',
      version: '1',
      description: 'A token acts as the member who made it, and sees what they see on the pages.',
    },
    servers: [{ url: '/' }],
    tags: [...new Set(endpoints.map(({ tag }) => tag))].map((name) => ({ name })),
    paths,
    components: {
      schemas: schemas.named,
      securitySchemes: {
        token: { type: 'http', scheme: 'bearer', description: 'Made at /settings/tokens.' },
      },
    },
  };
}

let built: ReturnType<typeof build> | undefined;

/** The OpenAPI document, made from the schemas that parse the requests. */
export function openApiDocument(): ReturnType<typeof build> {
  built ??= build();
  return built;
}
