import { buffer } from 'node:stream/consumers';
import { promisify } from 'node:util';
import yauzl from 'yauzl';

/** A zip's files, by name. */
export async function unzip(bytes) {
  const zip = await promisify(yauzl.fromBuffer)(bytes);
  const entries = [];
  await new Promise((resolve, reject) =>
    zip
      .on('entry', (entry) => entries.push(entry))
      .on('end', resolve)
      .on('error', reject),
  );
  const read = async (entry) => [
    entry.fileName,
    await buffer(await promisify(zip.openReadStream).call(zip, entry)),
  ];
  return Object.fromEntries(await Promise.all(entries.map(read)));
}
