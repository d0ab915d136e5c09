import { createWriteStream } from 'node:fs';
import { posix } from 'node:path';
import { Readable } from 'node:stream';
import { buffer, text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { AgeKey } from '../../../platform/files/age-key.ts';
import { DiskStore } from '../../../platform/files/disk-store.ts';
import type { Chunks, StreamingStore } from '../../../platform/files/file-store.ts';
import { S3Store } from '../../../platform/files/s3-store.ts';
import { SetupError } from '../../../platform/setup-error.ts';
import { type Destination, isBucket } from './copy-options.ts';
import { isNightly } from './names.ts';

/** In `BACKUP_TO`. It holds a folder for each network. */
export const COPIES = 'fakebook-backups';

const AGE = '.age';
const KEY = `key${AGE}`;
const OWNER = 'owner';
const POOLED = /^files\/[0-9a-f]{64}(\.age)?$/;

export const isEncrypted = (name: string): boolean => name.endsWith(AGE);
export const plainName = (name: string): string => (isEncrypted(name) ? name.slice(0, -AGE.length) : name);
export const isBackupCopy = (name: string): boolean => isNightly(plainName(name));

export function storeAt({ to, s3 }: Destination): StreamingStore {
  if (!isBucket(to)) return new DiskStore(to);
  if (!s3) throw new SetupError(`${to} needs S3_ACCESS_KEY_ID and S3_SECRET_ACCESS_KEY.`);
  return new S3Store({ ...s3, url: to });
}

/** One network's copies: backups beside a pool of files, as in `DATA_DIR/backups`. Names that end in `.age` are encrypted. */
export class CopyFolder {
  readonly location: string;
  private readonly store: StreamingStore;
  private key?: AgeKey;

  constructor(
    private readonly destination: Destination,
    private readonly folder: string,
  ) {
    this.store = storeAt(destination);
    this.location = folder ? `${destination.to}/${folder}` : destination.to;
  }

  /** Only what is named as Fakebook names things. Backups come oldest first. */
  async list(): Promise<{ backups: string[]; files: Set<string> }> {
    const names: string[] = [];
    for await (const name of this.store.list(this.folder)) names.push(posix.relative(this.folder, name));
    return {
      backups: names.filter(isBackupCopy).sort(),
      files: new Set(names.filter((name) => POOLED.test(name))),
    };
  }

  /** Who last copied to this folder. */
  async owner(): Promise<string | undefined> {
    const file = await this.store.open(this.pathOf(OWNER));
    return file && text(file.content);
  }

  async setOwner(owner: string): Promise<void> {
    if ((await this.owner()) !== owner) await this.put(OWNER, [Buffer.from(owner)]);
  }

  /** Opens the folder's key. Returns whether it has one. */
  async unlock(): Promise<boolean> {
    const { passphrase } = this.destination;
    const locked = await this.store.open(this.pathOf(KEY));
    if (!locked) return false;
    const bytes = await buffer(locked.content);
    if (!passphrase)
      throw new SetupError(
        `The backups in ${this.location} are encrypted, and BACKUP_PASSPHRASE is not set.`,
      );
    this.key = await AgeKey.unlock(bytes, passphrase).catch((cause) => {
      throw new SetupError(`${this.location}/${KEY} is damaged.`, { cause });
    });
    if (!this.key)
      throw new SetupError(`BACKUP_PASSPHRASE is not the passphrase of the backups in ${this.location}.`);
    return true;
  }

  async createKey(passphrase: string): Promise<void> {
    this.key = await AgeKey.generate();
    await this.put(KEY, [await this.key.lock(passphrase)]);
  }

  missingKey(): SetupError {
    return new SetupError(
      `${this.location}/${KEY} is missing, and the backups beside it cannot be opened without it.`,
    );
  }

  /** The name that a copy made now would have. */
  backupName(name: string): string {
    return this.key ? name + AGE : name;
  }

  /** The name of a file that this backup needs. A digest would show who holds a known photo, so it is disguised. */
  fileName(backup: string, sha256: string): string {
    return isEncrypted(backup) ? `files/${this.requireKey().disguise(sha256)}${AGE}` : `files/${sha256}`;
  }

  upload(name: string, content: AsyncIterable<Uint8Array>): Promise<void> {
    if (!isEncrypted(name)) return this.put(name, content);
    return this.put(name, this.requireKey().encrypt(Readable.from(content, { objectMode: false })));
  }

  async download(name: string, path: string): Promise<void> {
    const key = isEncrypted(name) ? this.requireKey() : undefined;
    const file = await this.store.open(this.pathOf(name));
    if (!file) throw new SetupError(`${this.location}/${name} is missing.`);
    try {
      await pipeline(
        key ? key.decrypt(file.content) : file.content,
        createWriteStream(path, { mode: 0o600 }),
      );
    } catch (cause) {
      // The failures of a disk or a bucket have a code, and those of decrypting have none.
      if ((cause as NodeJS.ErrnoException).code) throw cause;
      throw new SetupError(`${this.location}/${name} has been altered or damaged.`, { cause });
    } finally {
      file.content.destroy();
    }
  }

  delete(name: string): Promise<void> {
    return this.store.delete(this.pathOf(name));
  }

  private put(name: string, content: Chunks): Promise<void> {
    return this.store.write(this.pathOf(name), content);
  }

  private requireKey(): AgeKey {
    if (!this.key) throw this.missingKey();
    return this.key;
  }

  private pathOf(name: string): string {
    return posix.join(this.folder, name);
  }
}
