import { X509Certificate } from 'node:crypto';
import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { HttpsOptions } from './options.ts';

/** Beside Caddy's own files: the certificates, their keys, and the account with the authority. */
export const FILES = {
  config: 'caddy.json',
  pid: 'caddy.pid',
  acmeRoot: 'acme-root.pem',
  /** A random word that Caddy sends, by which the check of DNS knows this server. */
  id: 'server-id',
  /** Why the last order failed. It goes when one succeeds. */
  refusal: 'refusal.txt',
};

export interface Validity {
  from: number;
  until: number;
}

/** All that Caddy writes is in this one folder. */
export class HttpsFolder {
  readonly path: string;

  constructor(dataDir: string) {
    this.path = join(dataDir, 'https');
  }

  pathOf(file: keyof typeof FILES): string {
    return join(this.path, FILES[file]);
  }

  read(file: keyof typeof FILES): Promise<string | undefined> {
    return readFile(this.pathOf(file), 'utf8').catch(() => undefined);
  }

  /** The certificate for this name from this authority, if there is one. */
  async certificate({ domain, acmeUrl }: HttpsOptions): Promise<Validity | undefined> {
    const folder = join(this.path, 'certificates');
    // Caddy names an authority's folder after its address, less the signs.
    const bare = (name: string) => name.toLowerCase().replace(/[^a-z\d]/g, '');
    const { host, pathname } = new URL(acmeUrl);
    try {
      const authority = (await readdir(folder)).find((name) => bare(name) === bare(host + pathname));
      if (!authority) return undefined;
      const { validFrom, validTo } = new X509Certificate(
        await readFile(join(folder, authority, domain, `${domain}.crt`)),
      );
      return { from: Date.parse(validFrom), until: Date.parse(validTo) };
    } catch {
      return undefined;
    }
  }

  async isCaddyRunning(): Promise<boolean> {
    const pid = Number(await this.read('pid'));
    try {
      return pid > 0 && process.kill(pid, 0);
    } catch {
      return false;
    }
  }
}
