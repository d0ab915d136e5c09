import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { Response } from 'express';
import type { StoredFile } from '../platform/files/file-store.ts';

export const sendFile = (res: Response, { bytes, content }: StoredFile): Promise<void> =>
  sendStream(res.set('Content-Length', String(bytes)), content);

export async function sendStream(res: Response, content: Readable): Promise<void> {
  // The answer to HEAD has no body, and a browser may have left while its file was being made.
  if (res.req.method === 'HEAD' || res.destroyed) {
    content.destroy();
    return void res.end();
  }
  await pipeline(content, res).catch((error: NodeJS.ErrnoException) => {
    // A browser drops the downloads of a page that it leaves.
    if (error.code !== 'ERR_STREAM_PREMATURE_CLOSE') throw error;
  });
}
