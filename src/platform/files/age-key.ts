import { createHmac } from 'node:crypto';
import { Readable } from 'node:stream';
import { Decrypter, Encrypter, generateX25519Identity, identityToRecipient } from 'age-encryption';

/** scrypt takes 64 MB at this cost. age's own default takes 256 MB, which a small server does not have to spare. */
const SCRYPT_COST = 16;

const toWeb = (content: Readable) =>
  // Without a strategy, Node counts a stream's 64 KB of buffer as that many chunks, and reads far ahead.
  Readable.toWeb(content, { strategy: { highWaterMark: 1 } }) as ReadableStream<Uint8Array>;

/** A key in the age format. Files are encrypted to it and it to a passphrase, so that scrypt runs once for them all. */
export class AgeKey {
  private constructor(
    private readonly identity: string,
    private readonly recipient: string,
  ) {}

  static async generate(): Promise<AgeKey> {
    return AgeKey.of(await generateX25519Identity());
  }

  /** Returns nothing for a wrong passphrase, and throws for a damaged key. */
  static async unlock(locked: Uint8Array, passphrase: string): Promise<AgeKey | undefined> {
    const decrypter = new Decrypter();
    decrypter.addPassphrase(passphrase);
    try {
      return await AgeKey.of((await decrypter.decrypt(locked, 'text')).trim());
    } catch (error) {
      if ((error as Error).message.startsWith('no identity matched')) return undefined;
      throw error;
    }
  }

  private static async of(identity: string): Promise<AgeKey> {
    return new AgeKey(identity, await identityToRecipient(identity));
  }

  lock(passphrase: string): Promise<Uint8Array> {
    const encrypter = new Encrypter();
    encrypter.setPassphrase(passphrase);
    encrypter.setScryptWorkFactor(SCRYPT_COST);
    return encrypter.encrypt(`${this.identity}\n`);
  }

  /** Always the same for one name, which it does not reveal. */
  disguise(name: string): string {
    return createHmac('sha256', this.identity).update(name).digest('hex');
  }

  async *encrypt(content: Readable): AsyncIterable<Uint8Array> {
    const encrypter = new Encrypter();
    encrypter.addRecipient(this.recipient);
    yield* await encrypter.encrypt(toWeb(content));
  }

  async *decrypt(content: Readable): AsyncIterable<Uint8Array> {
    const decrypter = new Decrypter();
    decrypter.addIdentity(this.identity);
    yield* await decrypter.decrypt(toWeb(content));
  }
}
