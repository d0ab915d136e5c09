import type { Request, Response } from 'express';
import type { StoredFile } from '../platform/files/file-store.ts';
import { sendFile } from './send-file.ts';

/** A browser may keep the bytes, but must ask each time whether it may still show them. */
export async function sendPhoto(
  req: Request,
  res: Response,
  id: string,
  open: () => Promise<StoredFile>,
): Promise<void> {
  const caching = { 'Cache-Control': 'private, no-cache', ETag: `"${id}"` };
  if (req.get('If-None-Match') === caching.ETag) return void res.set(caching).status(304).end();
  const file = await open();
  await sendFile(res.set(caching).type('webp'), file);
}
