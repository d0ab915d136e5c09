import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { z } from 'zod';
import { Refusal } from '../../fakebook/model/errors.ts';
import { createOnce } from '../../fakebook/storage/idempotency.ts';
import type { Call } from './endpoint.ts';

export const KEY_HEADER = 'Idempotency-Key';

export const idempotencyKey = z
  .string()
  .min(1)
  .max(255)
  .describe('Any text that is new for each thing you make. For a day, a repeat with it makes nothing new.');

/** Of the parsed request, so that neither the order of fields nor a multipart boundary counts. */
async function fingerprintOf(name: string, { params, query, body, attachments }: Call): Promise<string> {
  const files = attachments.map(({ fileName, bytes, alt }) => [fileName, bytes, alt]);
  const hash = createHash('sha256').update(JSON.stringify([name, params, query, body, files]));
  // A file past the limit on their number was not kept.
  for (const { path } of attachments.filter((file) => file.path))
    for await (const chunk of createReadStream(path)) hash.update(chunk);
  return hash.digest('base64url');
}

/** Runs `create`, unless the request repeats an earlier one with its key. */
export async function unlessRepeated<Made>(
  name: string,
  call: Call,
  create: (submission?: string) => Promise<Made>,
): Promise<Made> {
  const key = call.req.get(KEY_HEADER);
  if (key === undefined) return create();
  if (!idempotencyKey.safeParse(key).success) throw new Refusal({ code: 'bad-field', field: KEY_HEADER });
  const request = { memberId: call.me, key, fingerprint: await fingerprintOf(name, call) };
  return createOnce(call.fakebook.system.store, request, create);
}
