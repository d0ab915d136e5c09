import type { Request, Response } from 'express';
import type { FullSize } from '../fakebook/content/attachments/full-size.ts';
import { NotFound } from '../fakebook/model/errors.ts';
import { sendFile } from './send-file.ts';

/** The copy is made for each request, so it is sent whole, never in ranges. */
export async function sendFullSize(req: Request, res: Response, id: string, make: FullSize): Promise<void> {
  const caching = { 'Cache-Control': 'private, no-cache', ETag: `W/"${id}-full"` };
  if (req.get('If-None-Match') === caching.ETag) return void res.set(caching).status(304).end();

  const leaving = new AbortController();
  res.once('close', () => leaving.abort());
  const copy = await make(leaving.signal).catch((error: unknown) => {
    if (!leaving.signal.aborted) throw error;
  });
  if (!copy) throw new NotFound();
  // The name that it was sent with may say when or where it was taken.
  await sendFile(res.set(caching).attachment(`photo-${id.slice(0, 8)}${copy.extension}`), copy);
}
