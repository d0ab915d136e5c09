import { isUtf8 } from 'node:buffer';
import { createReadStream } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { join, posix } from 'node:path';
import type { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import yauzl from 'yauzl';
import { Refusal } from '../../../model/errors.ts';
import { importLimits } from '../../../model/limits.ts';
import type { Tally } from './tally.ts';

/** A zip, a folder or a text file on this machine. */
export interface Part {
  path: string;
  /** As the member knows it. */
  name: string;
}

export interface Entry {
  /** In lower case, with forward slashes. It is only ever compared: nothing is written under it. */
  path: string;
  /** Without its folders, as it was spelled. */
  name: string;
  part: number;
  /** Inflated. Reading fails if a zip's entry gives more than it declared. */
  bytes: number;
  isUsed?: boolean;
  open(): Promise<Readable>;
}

/** What macOS and Windows add to a folder, and what Facebook puts in an empty one. */
const JUNK_FILE = /(^|\/)(__macosx\/|\._|(\.ds_store|thumbs\.db|desktop\.ini|no-data\.txt)$)/;
const [FILE_TYPE, SYMBOLIC_LINK] = [0o170000, 0o120000];

const comparable = (path: string): string => path.replaceAll('\\', '/').normalize('NFC').toLowerCase();
export const leavesArchive = (path: string): boolean =>
  /^(\/|[a-z]:\/)|(^|\/)\.\.(\/|$)/.test(comparable(path));

/** Two levels tell one photo from another, whatever the folders above them are called this year. */
const tailOf = (path: string): string => path.split('/').slice(-2).join('/');

const baseOf = (path: string): string => posix.basename(path.replaceAll('\\', '/')).normalize('NFC');

/** A chat without media comes as it is. Phones rename what they share, so a name alone cannot tell. */
async function isBareText({ path, name }: Part): Promise<boolean> {
  const start = await buffer(createReadStream(path, { end: 3 }));
  return !start.toString('latin1').startsWith('PK') && !/\.(zip|json|html?)$/i.test(name);
}

/** The files of one download, however it was split and packed. */
export class Archive {
  readonly entries: Entry[] = [];
  private readonly byTail = new Map<string, Entry[]>();
  private readonly zips: yauzl.ZipFile[] = [];
  /** The names of the parts, which an entry's `part` counts. */
  readonly partNames: string[] = [];

  constructor(private readonly tally: Tally) {}

  async add({ path, name }: Part): Promise<void> {
    const part = this.partNames.push(name) - 1;
    if ((await stat(path)).isDirectory()) await this.addFolder(path, '', part);
    else if (await isBareText({ path, name })) await this.addFile(path, name, part);
    else await this.addZip(path, name, part);
  }

  /** The file that a record refers to. The archive's top may be at any depth. */
  find(uri: string): Entry | undefined {
    const path = posix.normalize(comparable(uri));
    const alike = this.byTail.get(tailOf(path)) ?? [];
    const exact = alike.filter((entry) => `/${entry.path}`.endsWith(`/${path}`));
    const found = exact.length > 0 || alike.length > 1 ? exact : alike;
    for (const entry of found) entry.isUsed = true;
    return found[0];
  }

  close(): void {
    for (const zip of this.zips) zip.close();
  }

  private list(entry: Entry): void {
    if (JUNK_FILE.test(entry.path)) return;
    if (this.entries.length >= importLimits.entries)
      throw new Refusal({ code: 'import-too-many-files', most: importLimits.entries });
    this.entries.push(entry);
    const tail = tailOf(entry.path);
    this.byTail.get(tail)?.push(entry) ?? this.byTail.set(tail, [entry]);
  }

  private async addFolder(root: string, folder: string, part: number): Promise<void> {
    for (const child of await readdir(join(root, folder), { withFileTypes: true })) {
      const name = posix.join(folder, child.name);
      const path = join(root, name);
      if (child.isDirectory()) await this.addFolder(root, name, part);
      else if (!child.isFile()) this.tally.skip('unsafePath');
      else if (/^[^./][^/]*\.zip$/i.test(name)) await this.add({ path, name });
      else await this.addFile(path, name, part);
    }
  }

  private async addFile(path: string, name: string, part: number): Promise<void> {
    const [bytes, open] = [(await stat(path)).size, async () => createReadStream(path)];
    this.list({ path: comparable(name), name: baseOf(name), part, bytes, open });
  }

  private async addZip(path: string, name: string, part: number): Promise<void> {
    try {
      // Names are decoded here, because yauzl gives up on the whole zip at the first unsafe one.
      const zip = await yauzl.openPromise(path, { autoClose: false, decodeStrings: false });
      this.zips.push(zip);
      for await (const entry of zip.eachEntry()) {
        if (!entry.canDecodeFileData()) throw new Refusal({ code: 'import-odd-zip', name });
        this.addZipped(zip, entry, part);
      }
    } catch (error) {
      if (error instanceof Refusal || (error instanceof Error && 'syscall' in error)) throw error;
      throw new Refusal({ code: 'import-not-zip', name });
    }
  }

  private addZipped(zip: yauzl.ZipFile, entry: yauzl.Entry, part: number): void {
    const { fileNameRaw: raw, generalPurposeBitFlag, compressionMethod, extraFields } = entry;
    // macOS writes UTF-8 names without saying so.
    const spelled = isUtf8(raw)
      ? raw.toString()
      : yauzl.getFileNameLowLevel(generalPurposeBitFlag, raw, extraFields, false);
    const path = comparable(spelled);
    const isLink = ((entry.externalFileAttributes >>> 16) & FILE_TYPE) === SYMBOLIC_LINK;
    if (isLink || leavesArchive(path)) this.tally.skip('unsafePath');
    else if (!path.endsWith('/')) {
      // Without its buffers, an entry takes a fraction of the memory.
      const { compressedSize, uncompressedSize, relativeOffsetOfLocalHeader } = entry;
      const slim = Object.assign(new yauzl.Entry(), {
        ...{ generalPurposeBitFlag, compressionMethod },
        ...{ compressedSize, uncompressedSize, relativeOffsetOfLocalHeader },
      });
      const open = zip.openReadStreamPromise.bind(zip, slim);
      this.list({ path, name: baseOf(spelled), part, bytes: uncompressedSize, open });
    }
  }
}
