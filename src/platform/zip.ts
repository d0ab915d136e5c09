import { addAbortSignal, type Readable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { ZipFile } from 'yazl';
import type { StoredFile } from './files/file-store.ts';

// Zips that are made as they are read. One file is open at a time, and closing the zip closes it. Nothing is
// compressed, since photos and videos already are. Past 4 GB the format is zip64.

export interface OpenEntry {
  name: string;
  modifiedAt: number;
  content: Readable;
}

export interface SizedEntry {
  name: string;
  bytes: number;
  open(): Promise<Readable>;
}

/** No entry takes more of a zip's directory than its name and this. */
const MOST_ENTRY_BYTES = 100;

function startZip() {
  const zip = new ZipFile();
  const output = zip.outputStream as Readable;
  const closing = new AbortController();
  const fail = (error: Error) => void output.destroy(error);
  zip.on('error', fail);
  // Whoever reads it still learns of an error, but one that comes before they begin must not end the process.
  output.on('error', () => {}).once('close', () => closing.abort());
  const tied = (content: Readable) => addAbortSignal(closing.signal, content.on('error', fail));
  return { zip, output, fail, tied, signal: closing.signal };
}

/** Asks for each entry only when the one before has been read. `signal` tells that nobody is reading any more. */
export function streamedZip(entries: (signal: AbortSignal) => AsyncIterable<OpenEntry>): Readable {
  const { zip, output, fail, tied, signal } = startZip();
  async function fill(): Promise<void> {
    for await (const { name, modifiedAt, content } of entries(signal)) {
      zip.addReadStream(tied(content), name, { compress: false, mtime: new Date(modifiedAt) });
      await finished(content);
    }
    zip.end();
  }
  fill().catch(fail);
  return output;
}

/** A zip whose length is known from the start, so that a browser can show its progress. */
export function sizedZip(entries: SizedEntry[]): Promise<StoredFile> {
  const { zip, output, fail, tied } = startZip();
  for (const { name, bytes, open } of entries)
    zip.addReadStreamLazy(name, { compress: false, size: bytes }, (supply) => {
      open().then((content) => supply(null, tied(content)), fail);
    });

  // From 64 KB of directory, yazl counts the closing records of zip64, but writes them only if it is told to.
  const directoryBytes = entries.reduce(
    (sum, { name }) => sum + MOST_ENTRY_BYTES + Buffer.byteLength(name),
    0,
  );
  return new Promise((resolve) => {
    // The package passes the length, though its types do not say so.
    const tell = (bytes?: number) => resolve({ bytes: Number(bytes), content: output });
    zip.end({ forceZip64Format: directoryBytes >= 0xffff, comment: '' }, tell);
  });
}
