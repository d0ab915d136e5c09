import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { extname } from 'node:path';
import { promisify } from 'node:util';
import { brotliCompress, constants, gzip } from 'node:zlib';
import type { Request, Response } from 'express';
import { isBuilt, packagePath } from '../platform/package.ts';
import { type Asset, bundleAssets } from './bundle.ts';
import type { Router } from './router.ts';

/** Google Calendar obeys this when it fetches a member's feed. */
const ROBOTS = 'User-agent: *\nAllow: /calendar/\nDisallow: /\n';

const compressors = {
  br: (body: Buffer) => promisify(brotliCompress)(body, { params: { [constants.BROTLI_PARAM_QUALITY]: 9 } }),
  gzip: (body: Buffer) => promisify(gzip)(body, { level: 9 }),
};

function filesIn(folder: string): Asset[] {
  return readdirSync(packagePath(folder), { recursive: true, encoding: 'utf8' })
    .filter((name) => extname(name))
    .sort()
    .map((name) => [name, readFileSync(packagePath(`${folder}/${name}`))]);
}

let bundled: Asset[] | undefined;

function loadFiles(): Map<string, Buffer> {
  bundled ??= isBuilt ? filesIn('dist/assets') : bundleAssets();
  const icons = filesIn('public/icons').map(([name, body]): Asset => [`icons/${name}`, body]);
  return new Map([...bundled, ...icons]);
}

/** The files of `public/`, served from memory under an address that changes when any of them does. */
export class Assets {
  private readonly files = loadFiles();
  private readonly compressed = new Map<string, Promise<Buffer>>();
  private readonly version = createHash('sha256')
    .update(Buffer.concat([...this.files.values()]))
    .digest('hex')
    .slice(0, 8);

  path(name: string): string {
    return `/assets/${this.version}/${name}`;
  }

  routes(router: Router): void {
    router.get('/assets/:version/*name', async (req, res) => {
      const isCurrent = req.params.version === this.version;
      res.set('Cache-Control', isCurrent ? 'public, max-age=31536000, immutable' : 'no-cache');
      await this.send(req, res, [req.params.name].flat().join('/'));
    });
    router.get('/favicon.ico', (req, res) => this.send(req, res, 'icons/logo.svg'));
    router.get('/robots.txt', (_req, res) => res.type('text').send(ROBOTS));
  }

  private async send(req: Request, res: Response, name: string): Promise<void> {
    const body = this.files.get(name);
    if (!body) return void res.set('Cache-Control', 'no-store').sendStatus(404);
    res.set('X-Content-Type-Options', 'nosniff').type(extname(name)).vary('Accept-Encoding');
    const encoding = (['br', 'gzip'] as const).find((offer) => req.acceptsEncodings(offer));
    if (!encoding || extname(name) === '.png') return void res.send(body);

    const key = `${name}.${encoding}`;
    if (!this.compressed.has(key)) this.compressed.set(key, compressors[encoding](body));
    res.set('Content-Encoding', encoding).send(await this.compressed.get(key));
  }
}
