import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { relative } from 'node:path';
import type { BuildOptions } from 'esbuild';
import { packagePath } from '../platform/package.ts';

export type Asset = [name: string, body: Buffer];

const pathsIn = (folder: string): string[] =>
  readdirSync(packagePath(folder))
    .sort()
    .map((name) => packagePath(`${folder}/${name}`));

/** The scripts that a page or a worker loads by name: those that no other imports. */
function entryScripts(): string[] {
  const scripts = pathsIn('public/js');
  const source = scripts.map((path) => readFileSync(path, 'utf8')).join('');
  const imported = [...source.matchAll(/(?:from |import |import\()'\.(\/[\w-]+\.js)'/g)];
  return scripts.filter((path) => !imported.some(([, name = '']) => path.endsWith(name)));
}

function build(options: BuildOptions): Asset[] {
  // A development dependency: an installed package has these files ready in `dist/`.
  const esbuild = createRequire(import.meta.url)('esbuild') as typeof import('esbuild');
  const { outputFiles } = esbuild.buildSync({
    bundle: true,
    minify: true,
    charset: 'utf8',
    ...options,
    absWorkingDir: packagePath(''),
    write: false,
  });
  return outputFiles.map(({ path, contents }) => [relative(packagePath(''), path), Buffer.from(contents)]);
}

/** The styles and scripts of `public/`, joined and minified. */
export function bundleAssets(): Asset[] {
  const styles = pathsIn('public/css').map((path) => readFileSync(path, 'utf8'));
  const scripts = entryScripts();
  const isClassic = (path: string): boolean => path.endsWith('/service-worker.js');
  return [
    ...build({ stdin: { contents: styles.join(''), loader: 'css' }, bundle: false, outfile: 'app.css' }),
    ...build({ entryPoints: scripts.filter(isClassic), outdir: 'js' }),
    ...build({
      entryPoints: scripts.filter((path) => !isClassic(path)),
      outdir: 'js',
      format: 'esm',
      splitting: true,
    }),
  ];
}
