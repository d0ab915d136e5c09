import { z } from 'zod';
import { claimSchema } from './claim.ts';

/** The folders of the file store that a backup holds. Downloads can be asked for again. */
export const FOLDERS = ['photos', 'imports'];

const fileName = z.string().refine((name) => {
  const [folder = '', ...rest] = name.split('/');
  const isPlain = (part: string): boolean => !['', '.', '..'].includes(part) && !/[\\\0]/.test(part);
  return FOLDERS.includes(folder) && rest.length > 0 && rest.every(isPlain);
});

const header = z.object({
  kind: z.literal('header'),
  format: z.int(),
  madeAt: z.number(),
  claim: claimSchema.optional(),
});

/** Replaces what earlier entries said of the key, unless it `continues` the one before. */
const key = z.object({
  kind: z.literal('key'),
  name: z.string(),
  type: z.enum(['none', 'string', 'hash', 'list', 'set', 'zset']),
  /** Flat: a hash's fields alternate with their values, and a sorted set's members with their scores. */
  values: z.array(z.string()),
  expiresAt: z.number().optional(),
  continues: z.boolean().optional(),
});

/** The next bytes of a file. */
const part = z.object({ kind: z.literal('part'), base64: z.string() });

/** The file made of the parts since the last one or, with a digest, a file in the pool beside the backup. */
const file = z.object({
  kind: z.literal('file'),
  name: fileName,
  sha256: z
    .string()
    .regex(/^[0-9a-f]{64}$/)
    .optional(),
});

export const entrySchema = z.discriminatedUnion('kind', [header, key, part, file]);

export type Entry = z.infer<typeof entrySchema>;
export type KeyEntry = z.infer<typeof key>;
