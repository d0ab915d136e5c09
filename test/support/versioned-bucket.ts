import { once } from 'node:events';
import { createServer } from 'node:http';
import { onTestFinished } from 'vitest';
import { S3Store } from '../../src/platform/files/s3-store.ts';

const PAGE = 2;

/** The part of S3's versioning that a delete meets, which s3rver lacks. `refuses` picks requests to answer with 403. */
export async function versionedBucket({ announcesMarkers = true } = {}) {
  let lastId = 0;
  const bucket = {
    /** Newest first. */
    versions: [] as { key: string; id: string; isMarker: boolean }[],
    refuses: (_method: string, _query: URLSearchParams) => false,
  };

  function listing(query: URLSearchParams) {
    const all = bucket.versions.filter(({ key }) => key.startsWith(query.get('prefix')));
    const start = all.findIndex(({ id }) => id === query.get('version-id-marker')) + 1;
    const page = all.slice(start, start + PAGE);
    const entries = page.map((version) => {
      const tag = version.isMarker ? 'DeleteMarker' : 'Version';
      const isLatest = all.find(({ key }) => key === version.key) === version;
      return `<${tag}><Key>${version.key}</Key><VersionId>${version.id}</VersionId><IsLatest>${isLatest}</IsLatest></${tag}>`;
    });
    const { key, id } = page.at(-1) ?? {};
    const more = `<IsTruncated>true</IsTruncated><NextKeyMarker>${key}</NextKeyMarker><NextVersionIdMarker>${id}</NextVersionIdMarker>`;
    return `<ListVersionsResult>${start + PAGE < all.length ? more : ''}${entries.join('')}</ListVersionsResult>`;
  }

  const server = createServer(async (req, res) => {
    await once(req.resume(), 'end');
    const { pathname, searchParams: query } = new URL(req.url, 'http://bucket');
    const key = pathname.slice('/family/'.length);
    if (bucket.refuses(req.method, query)) return res.writeHead(403).end('<Code>AccessDenied</Code>');
    if (query.has('versioning')) return res.end('<Status>Enabled</Status>');
    if (query.has('versions')) return res.end(listing(query));
    if (req.method === 'GET') return res.end('<ListBucketResult/>');
    const isMarker = req.method === 'DELETE';
    if (query.has('versionId'))
      bucket.versions = bucket.versions.filter(({ id }) => id !== query.get('versionId'));
    else bucket.versions.unshift({ key, id: `v+${++lastId}`, isMarker });
    res
      .writeHead(isMarker ? 204 : 200, isMarker && announcesMarkers ? { 'x-amz-delete-marker': 'true' } : {})
      .end();
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => {
    server.close().closeAllConnections();
  });
  const url = `http://127.0.0.1:${server.address().port}/family/site`;
  const store = new S3Store({ url, region: 'us-east-1', accessKeyId: 'id', secretAccessKey: 'secret' });
  return Object.assign(bucket, { store });
}
