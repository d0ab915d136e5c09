import type { Chunks } from './file-store.ts';
import { type S3Client, S3Outage } from './s3-client.ts';
import { valuesIn } from './s3-xml.ts';

/** One part is in memory at a time. S3 wants at least 5 MB in each, and takes 10,000. */
const PART_BYTES = 8 * 1024 * 1024;
const MOST_PARTS = 10_000;

/** Each but the last is exactly `size` long, as some servers demand. Each overwrites the one before. */
async function* partsOf(content: Chunks, size: number): AsyncIterable<{ body: Buffer; isLast: boolean }> {
  const part = Buffer.allocUnsafe(size);
  let filled = 0;
  for await (let chunk of content) {
    while (filled + chunk.length > size) {
      part.set(chunk.subarray(0, size - filled), filled);
      chunk = chunk.subarray(size - filled);
      filled = 0;
      yield { body: part, isLast: false };
    }
    part.set(chunk, filled);
    filled += chunk.length;
  }
  yield { body: part.subarray(0, filled), isLast: true };
}

class MultipartUpload {
  private readonly tags: string[] = [];

  private constructor(
    private readonly client: S3Client,
    private readonly url: string,
  ) {}

  static async start(client: S3Client, url: string): Promise<MultipartUpload> {
    const answer = await client.read(await client.send('POST', `${url}?uploads=`, { body: Buffer.alloc(0) }));
    const [id] = valuesIn(answer, 'UploadId');
    if (!id) throw new S3Outage('it takes no multipart uploads', 501);
    return new MultipartUpload(client, `${url}?uploadId=${encodeURIComponent(id)}`);
  }

  async add(body: Buffer): Promise<void> {
    const response = await this.client.send('PUT', `${this.url}&partNumber=${this.tags.length + 1}`, {
      body,
    });
    await this.client.read(response);
    this.tags.push(response.headers.etag ?? '');
  }

  async complete(): Promise<void> {
    const parts = this.tags.map(
      (tag, index) => `<Part><PartNumber>${index + 1}</PartNumber><ETag>${tag}</ETag></Part>`,
    );
    const body = Buffer.from(`<CompleteMultipartUpload>${parts.join('')}</CompleteMultipartUpload>`);
    const headers = { 'Content-Type': 'application/xml' };
    const answer = await this.client.read(await this.client.send('POST', this.url, { body, headers }));
    // The status is sent before the parts are joined, so a failure can come with a 200.
    if (!answer.includes('<CompleteMultipartUploadResult'))
      throw new S3Outage(/<Code>(\w{1,64})</.exec(answer)?.[1] ?? 'the upload was not completed');
  }

  async abort(): Promise<void> {
    await this.client.read(await this.client.send('DELETE', this.url));
  }
}

/** Sends a small file in one request, and a large one in parts. `bytes`, if known, sizes the parts. */
export async function upload(client: S3Client, url: string, content: Chunks, bytes?: number): Promise<void> {
  const usual = Math.min(bytes || PART_BYTES, PART_BYTES);
  const partBytes = Math.max(usual, Math.ceil((bytes ?? 0) / MOST_PARTS));
  let multipart: MultipartUpload | undefined;
  try {
    for await (const { body, isLast } of partsOf(content, partBytes)) {
      if (isLast && !multipart) await client.read(await client.send('PUT', url, { body }));
      else {
        multipart ??= await MultipartUpload.start(client, url);
        await multipart.add(body);
      }
    }
    await multipart?.complete();
  } catch (error) {
    // Parts that are left behind are unseen, but paid for.
    await multipart?.abort().catch(() => {});
    throw error;
  }
}
