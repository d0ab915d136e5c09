import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { type IncomingMessage, type OutgoingHttpHeaders, request } from 'node:http';
import { pipeline } from 'node:stream/promises';
import type { PostId } from '../../src/fakebook/model/ids.ts';
import { type Site, send, type Visitor } from './site.ts';

const BOUNDARY = 'fakebook-bench-boundary';

/** Streams a file between two texts, which `fetch` would hold in memory. `sentAt` is when the last byte left. */
async function stream(
  url: URL,
  method: string,
  headers: OutgoingHttpHeaders,
  path: string,
  [head, tail] = ['', ''],
) {
  const length = head.length + (await stat(path)).size + tail.length;
  const sending = request(url, { method, headers: { ...headers, 'content-length': length } });
  async function* body() {
    yield head;
    yield* createReadStream(path, { highWaterMark: 2 ** 20 });
    yield tail;
  }
  const [answered, sentAt] = await Promise.all([
    once(sending, 'response'),
    pipeline(body, sending).then(() => performance.now()),
  ]);
  const answer = (answered[0] as IncomingMessage).resume();
  if (Number(answer.statusCode) >= 400) throw new Error(`${url.pathname} answered ${answer.statusCode}`);
  return { location: answer.headers.location ?? '', sentAt };
}

export async function sendInForm(site: Site, { cookie }: Visitor, path: string) {
  const headers = { cookie, 'content-type': `multipart/form-data; boundary=${BOUNDARY}` };
  const { location, sentAt } = await stream(new URL('/posts', site.url), 'POST', headers, path, [
    `--${BOUNDARY}\r\nContent-Disposition: form-data; name="attachments"; filename="clip.mov"\r\n\r\n`,
    `\r\n--${BOUNDARY}--\r\n`,
  ]);
  return { postId: Number(/post-(\d+)/.exec(location)?.[1]) as PostId, sentAt };
}

export async function sendByTus(site: Site, visitor: Visitor, path: string): Promise<void> {
  const tus = { cookie: visitor.cookie, 'tus-resumable': '1.0.0' };
  const about = {
    'upload-length': String((await stat(path)).size),
    'upload-metadata': `filename ${btoa('clip.mov')}`,
  };
  const created = await fetch(`${site.url}/uploads`, { method: 'POST', headers: { ...tus, ...about } });
  if (created.status !== 201) throw new Error(`/uploads answered ${created.status}`);
  const url = new URL(created.headers.get('location') ?? '', site.url);
  await stream(
    url,
    'PATCH',
    { ...tus, 'upload-offset': 0, 'content-type': 'application/offset+octet-stream' },
    path,
  );
  await send(site, visitor, '/posts', { uploads: url.pathname.split('/').pop() ?? '' });
}
