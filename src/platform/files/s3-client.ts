import { createHash } from 'node:crypto';
import { request as httpRequest, type IncomingMessage } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { AwsV4Signer } from 'aws4fetch';
import { type Backoff, waitAfter } from '../backoff.ts';
import { Outage } from '../redis/outage.ts';

/** The limit is on silence, not on the whole transfer, which for a member's download can take minutes. */
const SILENCE_MS = 10_000;
/** S3 expects a client to try again after a 500 or 503, and every request here is safe to repeat. */
const TRIES = 3;
const BACKOFF: Backoff = { firstMs: 200, longestMs: 400 };
const PASSING_STATUSES = [408, 409, 429];
const NOT_IMPLEMENTED = 501;

interface Sent {
  body?: Buffer;
  headers?: Record<string, string>;
}

/** Only a status and a code are kept: the server's own message can quote the key and the signature. */
export class S3Outage extends Outage {
  constructor(
    readonly code: string,
    readonly status?: number,
  ) {
    super(`Cannot use the S3 store (${status ? `${status} ${code}` : code}).`);
  }

  override get isPermanent(): boolean {
    const { status, code } = this;
    if (!status || PASSING_STATUSES.includes(status) || code === 'RequestTimeout') return false;
    return status < 500 || status === NOT_IMPLEMENTED;
  }

  get mayPassAtOnce(): boolean {
    return this.status ? !this.isPermanent : this.code === 'ECONNRESET' || this.code === 'EPIPE';
  }
}

function asOutage(error: unknown): S3Outage {
  if (error instanceof S3Outage) return error;
  return new S3Outage(error instanceof Error && 'code' in error ? String(error.code) : 'no answer');
}

/** With the hash, the server refuses a body that changed on the way. */
const headersOf = (body: Buffer) => ({
  'Content-Length': String(body.length),
  'X-Amz-Content-Sha256': createHash('sha256').update(body).digest('hex'),
});

/** Signed requests to S3. Every failure is an `S3Outage`. */
export class S3Client {
  private readonly signingKeys = new Map<string, ArrayBuffer>();

  constructor(
    private readonly options: S3Options,
    private readonly silenceMs = SILENCE_MS,
  ) {}

  /** A successful answer, whose body the caller reads. */
  async send(method: string, url: string, sent: Sent = {}, attempt = 1): Promise<IncomingMessage> {
    try {
      const response = await this.request(method, url, sent);
      const status = response.statusCode ?? 0;
      if (status < 300) return response;
      throw new S3Outage(/<Code>(\w{1,64})</.exec(await this.read(response))?.[1] ?? 'refused', status);
    } catch (error) {
      const outage = asOutage(error);
      if (!outage.mayPassAtOnce || attempt === TRIES) throw outage;
      await sleep(waitAfter(attempt, BACKOFF));
      return this.send(method, url, sent, attempt + 1);
    }
  }

  /** Not `fetch`, which copies the body and has no limit on silence. */
  private async request(method: string, url: string, { body, headers }: Sent): Promise<IncomingMessage> {
    const signed = await new AwsV4Signer({
      ...this.options,
      service: 's3',
      cache: this.signingKeys,
      method,
      url,
      headers: { ...headers, ...(body && headersOf(body)) },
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
      request.end(body);
    });
  }

  read(response: IncomingMessage): Promise<string> {
    return text(this.chunksOf(response));
  }

  /** The clock runs only while the server is awaited, so a slow reader is not cut off. */
  async *chunksOf(response: IncomingMessage): AsyncIterable<Buffer> {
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

export interface S3Options {
  /** The bucket's address, with any folder in it, and no slash at the end. */
  url: string;
  region: string;
  accessKeyId: string;
  secretAccessKey: string;
}
