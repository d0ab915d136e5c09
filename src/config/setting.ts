import { z } from 'zod';

/** A setting that `read` turns into its value, or into `undefined` when it breaks `rule`. */
export function setting<Value>(rule: string, read: (text: string) => Value | undefined) {
  return z.string().transform((text, context) => {
    const value = read(text);
    if (value !== undefined) return value;
    context.addIssue(rule);
    return z.NEVER;
  });
}

export function urlWith(protocols: string[], text: string): URL | undefined {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  return url?.hostname && protocols.includes(url.protocol) ? url : undefined;
}
