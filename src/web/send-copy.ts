import type { Request, Response } from 'express';
import type { Copy } from '../fakebook/content/attachments/copies.ts';
import type { ByteRange } from '../platform/files/file-store.ts';
import { sendFile } from './send-file.ts';

/** RFC 6266: a name in ASCII for old clients, then the true one. Express would send Latin-1, which phones misread. */
export function disposition(name: string): string {
  const plain = name.replace(/[^ -~]|["\\%;]/gu, '_');
  const encoded = encodeURIComponent(name).replace(
    /['()*]/g,
    (sign) => `%${sign.charCodeAt(0).toString(16)}`,
  );
  return `attachment; filename="${plain}"; filename*=UTF-8''${encoded}`;
}

/** Undefined for the whole file, which also answers a header that is malformed, stale or asks for several parts. */
function rangeAsked(req: Request, bytes: number, tag: string): ByteRange | 'unsatisfiable' | undefined {
  const asked = req.get('Range') ?? '';
  if (!/^bytes=/i.test(asked) || (req.get('If-Range') ?? tag) !== tag) return undefined;
  // The last bytes of a file that is shorter than that are all of it.
  if (Number(/=-(\d+)$/.exec(asked)?.[1]) > bytes) return { start: 0, end: bytes - 1 };
  const ranges = req.range(bytes, { combine: true });
  if (ranges === -1) return 'unsatisfiable';
  return typeof ranges === 'object' && ranges.length === 1 ? ranges[0] : undefined;
}

/** Answers GET or HEAD with a file or the range of it that was asked for. */
export async function sendCopy(req: Request, res: Response, copy: Copy): Promise<void> {
  const tag = `"${copy.version}"`;
  // A browser must ask each time whether it may still use its bytes. Compressing them would shift the ranges.
  const caching = { 'Cache-Control': 'private, no-cache, no-transform', ETag: tag, 'Accept-Ranges': 'bytes' };
  if (req.get('If-None-Match')?.includes(tag)) return void res.set(caching).status(304).end();

  const bytes = await copy.size();
  const range = rangeAsked(req, bytes, tag);
  if (range === 'unsatisfiable') return void res.status(416).set('Content-Range', `bytes */${bytes}`).end();
  const file = req.method === 'HEAD' ? undefined : await copy.open(range);

  res.set(caching).type(copy.type);
  if (copy.saveAs)
    res.set({
      'Content-Disposition': disposition(copy.saveAs),
      'Content-Security-Policy': "sandbox; default-src 'none'",
    });
  if (range) res.status(206).set('Content-Range', `bytes ${range.start}-${range.end}/${bytes}`);
  const length = range ? range.end - range.start + 1 : bytes;
  if (file) await sendFile(res, { bytes: length, content: file.content });
  else res.set('Content-Length', String(length)).end();
}
