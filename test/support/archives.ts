import { buffer } from 'node:stream/consumers';
import { ZipFile } from 'yazl';
import { asPage } from './site.ts';

/** JSON as Facebook writes it: each byte of UTF-8 as its own escape. */
const asFacebook = (value) =>
  Buffer.from(JSON.stringify(value))
    .toString('latin1')
    .replace(/[\x80-\xff]/g, (byte) => `\\u00${byte.charCodeAt(0).toString(16)}`);

/** A zip of these files. Anything but a buffer is written as Facebook's JSON. */
export function zipOf(files, options = {}) {
  const zip = new ZipFile();
  for (const [name, content] of Object.entries(files))
    zip.addBuffer(Buffer.isBuffer(content) ? content : Buffer.from(asFacebook(content)), name, options);
  zip.end(options);
  return buffer(zip.outputStream);
}

/** Uploads the parts, and returns the page as it is once they are read. */
export async function uploadArchive(site, client, ...zips) {
  const request = client.agent.post('/settings/import');
  for (const [index, zip] of zips.entries()) request.attach('archives', await zip, `part-${index + 1}.zip`);
  const answer = asPage(await request);
  await site.settle();
  return answer.status === 303 ? client.opens('/settings/import') : answer;
}

export async function importArchive(site, client, zips, audience = 'me') {
  await uploadArchive(site, client, ...[zips].flat());
  await client.does('/settings/import/start', { audience });
  await site.settle();
  return (await site.fakebook.accounts.imports.status(client.id)).state.report;
}
