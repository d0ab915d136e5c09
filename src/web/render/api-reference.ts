/** The parts of JSON Schema and OpenAPI that the reference shows. */
interface Schema {
  $ref?: string;
  type?: string | string[];
  format?: string;
  description?: string;
  const?: unknown;
  enum?: unknown[];
  default?: unknown;
  items?: Schema;
  anyOf?: Schema[];
  oneOf?: Schema[];
  properties?: Record<string, Schema>;
  required?: string[];
}

interface Body {
  description?: string;
  content?: Record<string, { schema?: Schema }>;
}

interface Operation {
  operationId: string;
  summary: string;
  description?: string;
  tags: string[];
  security?: Record<string, string[]>[];
  parameters?: { name: string; in: string; required?: boolean; description?: string; schema?: Schema }[];
  requestBody?: Body;
  responses: Record<string, Body>;
}

export interface OpenApiDocument {
  info: { description?: string };
  paths: Record<string, Record<string, Operation>>;
  components: { schemas: Record<string, Schema> };
}

/** One of the things that a value may be. `link` is the name of a type that has its own entry. */
interface Kind {
  label: string;
  link?: string;
}

interface Field {
  name: string;
  kinds: Kind[];
  isRequired: boolean;
  description?: string;
  fallback?: string;
}

export type Reference = ReturnType<typeof referenceOf>;

const choicesOf = (schema: Schema): Schema[] =>
  (schema.anyOf ?? schema.oneOf)?.flatMap(choicesOf) ?? [schema];

function kindsOf(schema: Schema): Kind[] {
  const kinds = choicesOf(schema).flatMap((choice): Kind[] => {
    const link = choice.$ref?.split('/').at(-1);
    if (link) return [{ label: link, link }];
    if (choice.items) return kindsOf(choice.items).map((kind) => ({ ...kind, label: `${kind.label}[]` }));
    const values = 'const' in choice ? [choice.const] : choice.enum;
    const labels = values?.map((value) => JSON.stringify(value)) ?? [
      choice.format?.replace('binary', 'file') ?? choice.type ?? 'any',
    ];
    return labels.flat().map((label) => ({ label }));
  });
  return [...new Map(kinds.map((kind) => [kind.label, kind])).values()];
}

const fieldOf = (name: string, schema: Schema, isRequired: boolean): Field => ({
  name,
  kinds: kindsOf(schema),
  isRequired,
  description: schema.description,
  fallback: JSON.stringify(schema.default),
});

/** Flat, with dots in the names of nested fields: a phone has no room to indent. */
function fieldsOf(schema: Schema, path = ''): Field[] {
  return choicesOf(schema).flatMap(({ items, properties = {}, required = [] }) =>
    items
      ? fieldsOf(items, `${path}[]`)
      : Object.entries(properties).flatMap(([key, property]) => {
          const name = path ? `${path}.${key}` : key;
          return [fieldOf(name, property, required.includes(key)), ...fieldsOf(property, name)];
        }),
  );
}

const shapeOf = (schema: Schema) => ({ kinds: kindsOf(schema), fields: fieldsOf(schema) });

const formatsOf = ({ content = {} }: Body = {}) =>
  Object.entries(content).map(([mediaType, { schema = {} }]) => ({ mediaType, ...shapeOf(schema) }));

/** A second format lists only the fields that it adds to the first. */
function bodiesOf(requestBody?: Body) {
  const formats = formatsOf(requestBody);
  const listed = new Set(formats[0]?.fields.map(({ name }) => name));
  return formats.map((format, index) => ({
    ...format,
    addsToFirst: index > 0,
    fields: format.fields.filter(({ name }) => index === 0 || !listed.has(name)),
  }));
}

function entryOf(method: string, path: string, operation: Operation) {
  const { operationId, summary, description, tags, parameters = [], requestBody, responses } = operation;
  return {
    id: operationId,
    tag: tags[0] ?? '',
    method: method.toUpperCase(),
    path: path.replace(/^\/api\/v\d+/, ''),
    needs: operation.security?.flatMap((way) => Object.values(way).flat()) ?? [],
    summary,
    description,
    parameters: parameters.map(({ name, in: place, schema, required = false, description }) => ({
      ...fieldOf(name, { description, ...schema }, required),
      place,
    })),
    bodies: bodiesOf(requestBody),
    // Every failure has one shape, which the page explains once.
    answers: Object.entries(responses)
      .filter(([status]) => status.startsWith('2'))
      .map(([status, response]) => ({ status, formats: formatsOf(response) })),
  };
}

/** An OpenAPI document, arranged for reading. */
export function referenceOf({ info, paths, components }: OpenApiDocument) {
  const entries = Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => entryOf(method, path, operation)),
  );
  return {
    introduction: info.description?.split('\n\n') ?? [],
    sections: [...new Set(entries.map(({ tag }) => tag))].map((name) => ({
      name,
      entries: entries.filter(({ tag }) => tag === name),
    })),
    types: Object.entries(components.schemas)
      .map(([name, schema]) => ({ name, description: schema.description, ...shapeOf(schema) }))
      .sort((a, b) => a.name.localeCompare(b.name)),
  };
}
