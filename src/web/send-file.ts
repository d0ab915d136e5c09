import { pipeline } from 'node:stream/promises';
import type { Response } from 'express';
import type { StoredFile } from '../platform/files/file-store.ts';

export async function sendFile(res: Response, { bytes, content }: StoredFile): Promise<void> {
  await pipeline(content, res.set('Content-Length', String(bytes))).catch((error: NodeJS.ErrnoException) => {
    // A browser drops the downloads of a page that it leaves.
    if (error.code !== 'ERR_STREAM_PREMATURE_CLOSE') throw error;
  });
}
