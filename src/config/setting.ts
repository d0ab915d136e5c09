import { z } from 'zod';
import { SetupError } from '../platform/setup-error.ts';

export type Environment = Record<string, string | undefined>;

/**
 * A setting that `read` turns into its value, or into `undefined` when it breaks `rule`.
 * Where `read` knows the cause, it throws a SetupError with a narrower rule.
 */
export function setting<Value>(rule: string, read: (text: string) => Value | undefined) {
  return z.string().transform((text, context) => {
    try {
      const value = read(text);
      if (value !== undefined) return value;
      context.addIssue(rule);
    } catch (error) {
      if (!(error instanceof SetupError)) throw error;
      context.addIssue(error.message);
    }
    return z.NEVER;
  });
}
