import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { request as httpRequest, type IncomingMessage } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { pipeline, Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { AwsV4Signer } from 'aws4fetch';
import type { S3Options } from '../config/s3-settings.ts';
import { Outage } from '../redis/outage.ts';
import type { FileStore, StoredFile } from './file-store.ts';

/** The limit is on silence, not on the whole transfer, which for a member's download can take minutes. */
const SILENCE_MS = 10_000;
/** S3 expects a client to try again after a 500 or 503, and every request here is safe to repeat. */
const RETRY_AFTER_MS = [100, 400];
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

interface Upload {
  path: string;
  bytes: number;
  sha256: string;
}

/** Only a status and a code are kept: the server's own message can quote the key and the signature. */
class S3Outage extends Outage {
  constructor(
    readonly code: string,
    readonly status?: number,
  ) {
    super(`Cannot use the S3 store (${status ? `${status} ${code}` : code}).`);
  }

  get mayPass(): boolean {
    if (this.status) return this.status >= 500 || this.status === 429;
    return this.code === 'ECONNRESET' || this.code === 'EPIPE';
  }
}

function asOutage(error: unknown): S3Outage {
  if (error instanceof S3Outage) return error;
  return new S3Outage(error instanceof Error && 'code' in error ? String(error.code) : 'no answer');
}

function unlessNoSuchKey(error: unknown): undefined {
  if (error instanceof S3Outage && error.code === 'NoSuchKey') return undefined;
  throw error;
}

/** As the signature spells it, which is stricter than encodeURIComponent. */
const encode = (part: string): string =>
  encodeURIComponent(part).replace(/[!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);

function valuesIn(xml: string, tag: string): string[] {
  return [...xml.matchAll(new RegExp(`<${tag}>([^<]*)</${tag}>`, 'g'))].map(([, value = '']) =>
    value.replace(/&(?:#(x[\da-f]+|\d+)|(\w+));/gi, (entity, number?: string, name = '') =>
      number ? String.fromCodePoint(Number(`0${number}`)) : (ENTITIES[name] ?? entity),
    ),
  );
}

async function measure(path: string): Promise<Upload> {
  const hash = createHash('sha256');
  let bytes = 0;
  for await (const chunk of createReadStream(path) as AsyncIterable<Buffer>) {
    hash.update(chunk);
    bytes += chunk.length;
  }
  return { path, bytes, sha256: hash.digest('hex') };
}

/** Files in a private bucket. No address of it reaches a browser: the site checks the audience and passes the bytes on. */
export class S3Store implements FileStore {
  private readonly signingKeys = new Map<string, ArrayBuffer>();

  constructor(
    private readonly options: S3Options,
    private readonly silenceMs = SILENCE_MS,
  ) {}

  async put(name: string, path: string): Promise<void> {
    await this.read(await this.send('PUT', this.urlOf(name), await measure(path)));
  }

  async open(name: string): Promise<StoredFile | undefined> {
    const response = await this.send('GET', this.urlOf(name)).catch(unlessNoSuchKey);
    if (!response) return undefined;
    const content = Readable.from(this.chunksOf(response), { objectMode: false });
    content.once('close', () => response.destroy());
    return { bytes: Number(response.headers['content-length']), content };
  }

  async has(name: string): Promise<boolean> {
    try {
      await this.read(await this.send('HEAD', this.urlOf(name)));
      return true;
    } catch (error) {
      if (asOutage(error).status !== 404) throw error;
      // An answer to HEAD has no body, so it cannot tell a missing file from a missing bucket.
      const file = await this.open(name);
      file?.content.destroy();
      return file !== undefined;
    }
  }

  async delete(name: string): Promise<void> {
    const response = await this.send('DELETE', this.urlOf(name)).catch(unlessNoSuchKey);
    if (response) await this.read(response);
  }

  async *list(folder: string): AsyncIterable<string> {
    const { bucket, root } = await this.locate();
    let marker = '';
    do {
      const query = `${marker && `marker=${encode(marker)}&`}prefix=${encode(`${root}${folder}/`)}`;
      const page = await this.read(await this.send('GET', `${bucket}?${query}`));
      // Anything else would pass for an empty folder, and a backup would hold no photos.
      if (!page.includes('<ListBucketResult')) throw new S3Outage('S3_URL names no bucket');
      const keys = valuesIn(page, 'Key');
      // Some consoles mark a folder with an empty object.
      for (const key of keys) if (!key.endsWith('/')) yield key.slice(root.length);
      marker = valuesIn(page, 'IsTruncated')[0] === 'true' ? (keys.at(-1) ?? '') : '';
    } while (marker);
  }

  /** The path starts with the bucket's name, unless the host has it: then the server takes that part for a file. */
  private async locate(): Promise<{ bucket: string; root: string }> {
    const { origin, pathname } = new URL(this.options.url);
    const parts = pathname.split('/').filter(Boolean);
    const probe =
      parts[0] && (await this.send('GET', `${origin}/${parts[0]}?max-keys=1`).catch(unlessNoSuchKey));
    const isInPath = probe && (await this.read(probe)).includes('<ListBucketResult');
    const bucket = `${origin}/${isInPath ? parts.shift() : ''}`;
    return { bucket, root: parts.map((part) => `${decodeURIComponent(part)}/`).join('') };
  }

  private urlOf(name: string): string {
    return `${this.options.url}/${name.split('/').map(encode).join('/')}`;
  }

  /** A successful answer, whose body the caller reads. */
  private async send(method: string, url: string, upload?: Upload, attempt = 0): Promise<IncomingMessage> {
    try {
      const response = await this.request(method, url, upload);
      const status = response.statusCode ?? 0;
      if (status < 300) return response;
      throw new S3Outage(/<Code>(\w{1,64})</.exec(await this.read(response))?.[1] ?? 'refused', status);
    } catch (error) {
      const [outage, wait] = [asOutage(error), RETRY_AFTER_MS[attempt]];
      if (!outage.mayPass || wait === undefined) throw outage;
      await sleep(wait);
      return this.send(method, url, upload, attempt + 1);
    }
  }

  /** Not `fetch`, which keeps a copy of a streamed body in case of a redirect. */
  private async request(method: string, url: string, upload?: Upload): Promise<IncomingMessage> {
    const signed = await new AwsV4Signer({
      ...this.options,
      service: 's3',
      cache: this.signingKeys,
      method,
      url,
      // With the hash, the server refuses a file that changed on the way.
      headers: upload && { 'Content-Length': String(upload.bytes), 'X-Amz-Content-Sha256': upload.sha256 },
    }).sign();
    const start = url.startsWith('https:') ? httpsRequest : httpRequest;
    return new Promise((resolve, reject) => {
      const headers = Object.fromEntries(signed.headers);
      const request = start(url, { method, headers, timeout: this.silenceMs }, (response) => {
        request.setTimeout(0);
        // A server may refuse an upload before it has all of it.
        response.once('close', () => request.writableFinished || request.destroy());
        resolve(response);
      });
      request.on('error', reject).on('timeout', () => request.destroy(new S3Outage('timed out')));
      if (upload) pipeline(createReadStream(upload.path), request, (error) => error && reject(error));
      else request.end();
    });
  }

  private read(response: IncomingMessage): Promise<string> {
    return text(this.chunksOf(response));
  }

  /** The clock runs only while the server is awaited, so a slow reader is not cut off. */
  private async *chunksOf(response: IncomingMessage): AsyncIterable<Buffer> {
    const watch = () => setTimeout(() => response.destroy(new S3Outage('timed out')), this.silenceMs);
    let timer = watch();
    try {
      for await (const chunk of response) {
        clearTimeout(timer);
        yield chunk;
        timer = watch();
      }
    } catch (error) {
      throw asOutage(error);
    } finally {
      clearTimeout(timer);
    }
  }
}
