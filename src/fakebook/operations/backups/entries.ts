import { z } from 'zod';
import { claimSchema } from './claim.ts';

export const ATTACHMENT_FOLDERS = ['photos', 'originals', 'media'];

/** The folders of the file store that a backup holds. Downloads can be asked for again, and uploads sent again. */
export const FOLDERS = [...ATTACHMENT_FOLDERS, 'imports'];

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
  /** The files stayed where they are kept, and a restore leaves them alone. */
  omitsFiles: z.boolean().optional(),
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

/** The next bytes of a file, as earlier releases wrote them. */
const part = z.object({ kind: z.literal('part'), base64: z.string() });

/** The file made of the parts since the last one or, with a digest, a file in the pool beside the backup. */
const file = z.object({
  kind: z.literal('file'),
  name: fileName,
  sha256: z
    .string()
    .regex(/^[0-9a-f]{64}$/)
    .optional(),
  /** On disk. It tells the next backup whether to read the file again. */
  modifiedAt: z.number().optional(),
});

/** The line before the bytes of an enclosed file. */
export const labelSchema = z.object({ name: fileName, bytes: z.int().nonnegative() });

export const entrySchema = z.discriminatedUnion('kind', [header, key, part, file]);

export type Entry = z.infer<typeof entrySchema>;
export type Label = z.infer<typeof labelSchema>;
export type PooledFile = z.infer<typeof file> & { sha256: string };
export type KeyEntry = z.infer<typeof key>;
