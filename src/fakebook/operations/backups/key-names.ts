import { createKeys, type Keys } from '../../storage/keys.ts';
import { QUEUE_NAME } from '../../storage/tasks.ts';

/** Stand-ins for a key builder's arguments. No key holds a control character. */
const PLACEHOLDERS = ['\x01', '\x02', '\x03', '\x04'];
const PLACEHOLDER = new RegExp(`[${PLACEHOLDERS.join('')}]`, 'g');

/** Every key's name with holes for its arguments, in an order that is the same for any prefix. */
function templatesOf({ queuePrefix, rateLimitPrefix, ...keys }: Keys): string[] {
  const named = Object.values(keys).map((key) =>
    typeof key === 'string' ? key : (key as (...parts: unknown[]) => string)(...PLACEHOLDERS),
  );
  return [
    ...named,
    `${queuePrefix}:${QUEUE_NAME}:${PLACEHOLDERS[0]}`,
    `${rateLimitPrefix}:${PLACEHOLDERS[0]}`,
  ];
}

const CANONICAL = templatesOf(createKeys());
const stemOf = (template = ''): string => template.split(PLACEHOLDER)[0] ?? '';

/** What goes into a hash tag is an id, so whatever follows such a stem (`uid:`, `status:`) is a number. */
const NUMBERED_STEMS = new Set(
  templatesOf(createKeys('', true)).flatMap((tagged, index) =>
    /\{[^}]*$/.test(stemOf(tagged)) ? [stemOf(CANONICAL[index])] : [],
  ),
);

function patternOf(template: string, isNumbered: boolean): RegExp {
  const seen = new Set<string>();
  const source = template.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&').replace(PLACEHOLDER, (hole) => {
    const group = `h${PLACEHOLDERS.indexOf(hole)}`;
    if (seen.has(hole)) return `\\k<${group}>`;
    seen.add(hole);
    return `(?<${group}>${isNumbered && hole === PLACEHOLDERS[0] ? '\\d+' : '.*'})`;
  });
  return new RegExp(`^${source}$`, 's');
}

function translator(from: string[], to: string[]): (name: string) => string | undefined {
  const rules = from.map((template, index) => ({
    pattern: patternOf(template, NUMBERED_STEMS.has(stemOf(CANONICAL[index]))),
    target: to[index] ?? '',
  }));
  return (name) => {
    for (const { pattern, target } of rules) {
      const match = pattern.exec(name);
      if (match)
        return target.replace(PLACEHOLDER, (hole) => match.groups?.[`h${PLACEHOLDERS.indexOf(hole)}`] ?? '');
    }
    return undefined;
  };
}

/** Between a network's keys and their canonical names, which have no prefix and no hash tag. */
export interface KeyNames {
  /** What all the network's keys begin with. */
  prefix: string;
  /** Undefined for a key that the network would never write. */
  nameOf(key: string): string | undefined;
  keyOf(name: string): string | undefined;
}

export function keyNames(keys: Keys): KeyNames {
  const templates = templatesOf(keys);
  let prefix = keys.format;
  while (!templates.every((template) => template.startsWith(prefix))) prefix = prefix.slice(0, -1);
  return { prefix, nameOf: translator(templates, CANONICAL), keyOf: translator(CANONICAL, templates) };
}
