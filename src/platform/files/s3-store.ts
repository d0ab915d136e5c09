import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { Readable } from 'node:stream';
import { cutTo } from './complete-store.ts';
import type { ByteRange, Chunks, StoredFile, StreamingStore } from './file-store.ts';
import type { S3Options } from './s3-client.ts';
import { S3Client, S3Outage } from './s3-client.ts';
import { upload } from './s3-upload.ts';
import { type Version, valuesIn, versionsIn } from './s3-xml.ts';

const PROBE = 'doctor/probe';

function unlessNoSuchKey(error: unknown): undefined {
  if (error instanceof S3Outage && error.code === 'NoSuchKey') return undefined;
  throw error;
}

function unlessRefused(error: unknown): undefined {
  if (error instanceof S3Outage && error.isPermanent) return undefined;
  throw error;
}

/** As the signature spells it, which is stricter than encodeURIComponent. */
const encode = (part: string): string =>
  encodeURIComponent(part).replace(/[!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);

/** Files in a private bucket. No address of it reaches a browser: the site checks the audience and passes the bytes on. */
export class S3Store implements StreamingStore {
  private readonly client: S3Client;
  private isVersioned?: boolean;

  constructor(
    private readonly options: S3Options,
    silenceMs?: number,
  ) {
    this.client = new S3Client(options, silenceMs);
  }

  async put(name: string, path: string): Promise<void> {
    const { size } = await stat(path);
    await upload(this.client, this.urlOf(name), createReadStream(path), size);
  }

  write(name: string, content: Chunks): Promise<void> {
    return upload(this.client, this.urlOf(name), content);
  }

  async open(name: string, range?: ByteRange): Promise<StoredFile | undefined> {
    const headers = range && { Range: `bytes=${range.start}-${range.end}` };
    const response = await this.client.send('GET', this.urlOf(name), { headers }).catch(unlessNoSuchKey);
    if (!response) return undefined;
    const content = Readable.from(this.client.chunksOf(response), { objectMode: false });
    content.once('close', () => response.destroy());
    const [, from = 0, total] = /(\d+)-\d+\/(\d+)/.exec(response.headers['content-range'] ?? '') ?? [];
    const file = { bytes: Number(total ?? response.headers['content-length']), content };
    if (!range) return file;
    // A server may send more than it was asked for.
    const isExact = Number(response.headers['content-length']) === range.end - range.start + 1;
    return total && isExact ? { ...file, range } : cutTo(range, file, Number(from));
  }

  async size(name: string): Promise<number | undefined> {
    try {
      const response = await this.client.send('HEAD', this.urlOf(name));
      await this.client.read(response);
      return Number(response.headers['content-length']);
    } catch (error) {
      if (!(error instanceof S3Outage) || error.status !== 404) throw error;
      // An answer to HEAD has no body, so it cannot tell a missing file from a missing bucket.
      const file = await this.open(name);
      file?.content.destroy();
      return file?.bytes;
    }
  }

  async has(name: string): Promise<boolean> {
    return (await this.size(name)) !== undefined;
  }

  /** Versions that the bucket will not give up are left to `check`: they must not halt the erasing of an account. */
  async delete(name: string): Promise<void> {
    await this.hide(name);
    if (await this.keepsVersions()) await this.eraseVersions(name).catch(unlessRefused);
  }

  async check(): Promise<string[]> {
    try {
      await this.hide(PROBE);
      if (!(await this.keepsVersions())) return [];
    } catch (error) {
      return [`${(error as Error).message} Check the S3 settings, and that the key may delete files.`];
    }
    try {
      await this.eraseVersions(PROBE);
      const count = await this.countDeletedButKept();
      if (count === 0) return [];
      return [
        `The S3 bucket is versioned, and still holds old versions of ${count} deleted ${count === 1 ? 'file' : 'files'}. Lift any object lock, and add a lifecycle rule that expires noncurrent versions.`,
      ];
    } catch (error) {
      return [
        `The S3 bucket is versioned, and what members delete stays in it. ${(error as Error).message} Allow s3:ListBucketVersions and s3:DeleteObjectVersion, or add a lifecycle rule that expires noncurrent versions.`,
      ];
    }
  }

  async *list(folder: string): AsyncIterable<string> {
    const { bucket, root } = await this.locate();
    let marker = '';
    do {
      const query = `${marker && `marker=${encode(marker)}&`}prefix=${encode(folder ? `${root}${folder}/` : root)}`;
      const page = await this.get(`${bucket}?${query}`);
      // Anything else would pass for an empty folder, and a backup would hold no photos.
      if (!page.includes('<ListBucketResult')) throw new S3Outage('S3_URL names no bucket');
      const keys = valuesIn(page, 'Key');
      // Some consoles mark a folder with an empty object.
      for (const key of keys) if (!key.endsWith('/')) yield key.slice(root.length);
      marker = valuesIn(page, 'IsTruncated')[0] === 'true' ? (keys.at(-1) ?? '') : '';
    } while (marker);
  }

  /** In a versioned bucket, this is all that a plain delete does. */
  private async hide(name: string): Promise<void> {
    const response = await this.client.send('DELETE', this.urlOf(name)).catch(unlessNoSuchKey);
    if (!response) return;
    await this.client.read(response);
    if (response.headers['x-amz-delete-marker'] === 'true') this.isVersioned = true;
  }

  /** Not every server says so in its answer to a delete. A bucket whose versioning is suspended keeps those it has. */
  private async keepsVersions(): Promise<boolean> {
    if (this.isVersioned !== undefined) return this.isVersioned;
    const answer = await this.locate()
      .then(({ bucket }) => this.get(`${bucket}?versioning=`))
      .catch(unlessRefused);
    this.isVersioned ??= /<Status>(Enabled|Suspended)</.test(answer ?? '');
    return this.isVersioned;
  }

  private async eraseVersions(name: string): Promise<void> {
    const versions: Version[] = [];
    for await (const version of this.versions(name)) if (version.key === name) versions.push(version);
    // Markers go last: without its marker, a version that could not be erased would be the file again.
    for (const { id } of versions.sort((a, b) => Number(a.isMarker) - Number(b.isMarker))) {
      const url = `${this.urlOf(name)}?versionId=${encode(id)}`;
      const response = await this.client.send('DELETE', url).catch((error: S3Outage) => {
        if (error.status !== 404) throw error;
      });
      if (response) await this.client.read(response);
    }
  }

  private async countDeletedButKept(): Promise<number> {
    const [deleted, superseded] = [new Set<string>(), new Set<string>()];
    for await (const { key, isMarker, isLatest } of this.versions('')) {
      if (isMarker && isLatest) deleted.add(key);
      if (!isMarker && !isLatest) superseded.add(key);
    }
    return [...deleted].filter((key) => superseded.has(key)).length;
  }

  /** Of every file whose name starts so. */
  private async *versions(start: string): AsyncIterable<Version> {
    const { bucket, root } = await this.locate();
    let markers = '';
    do {
      const page = await this.get(`${bucket}?${markers}prefix=${encode(root + start)}&versions=`);
      if (!page.includes('<ListVersionsResult')) throw new S3Outage('it lists no versions', 501);
      for (const version of versionsIn(page)) yield { ...version, key: version.key.slice(root.length) };
      const [[key], [id]] = [valuesIn(page, 'NextKeyMarker'), valuesIn(page, 'NextVersionIdMarker')];
      const hasMore = valuesIn(page, 'IsTruncated')[0] === 'true';
      markers =
        hasMore && key ? `key-marker=${encode(key)}&${id ? `version-id-marker=${encode(id)}&` : ''}` : '';
    } while (markers);
  }

  private async get(url: string): Promise<string> {
    return this.client.read(await this.client.send('GET', url));
  }

  /** The path starts with the bucket's name, unless the host has it: then the server takes that part for a file. */
  private async locate(): Promise<{ bucket: string; root: string }> {
    const { origin, pathname } = new URL(this.options.url);
    const parts = pathname.split('/').filter(Boolean);
    const probe =
      parts[0] && (await this.client.send('GET', `${origin}/${parts[0]}?max-keys=1`).catch(unlessNoSuchKey));
    const isInPath = probe && (await this.client.read(probe)).includes('<ListBucketResult');
    const bucket = `${origin}/${isInPath ? parts.shift() : ''}`;
    return { bucket, root: parts.map((part) => `${decodeURIComponent(part)}/`).join('') };
  }

  private urlOf(name: string): string {
    return `${this.options.url}/${name.split('/').map(encode).join('/')}`;
  }
}
