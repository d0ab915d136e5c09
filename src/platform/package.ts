import { fileURLToPath } from 'node:url';

/** A path inside this package: the same from `src/`, from `dist/` and once installed. */
export function packagePath(relative: string): string {
  return fileURLToPath(new URL(`${isBuilt ? '..' : '../..'}/${relative}`, import.meta.url));
}

/** False while TypeScript is run directly, as in tests and `npm run dev`. */
export const isBuilt = !import.meta.url.endsWith('.ts');

/** The file that a child process runs. `scripts/build.js` makes one for each of these. */
export function programPath(source: 'commands/serve/web-process' | 'platform/images/decoder/main'): string {
  return packagePath(isBuilt ? `dist/${source.replaceAll('/', '-')}.js` : `src/${source}.ts`);
}
