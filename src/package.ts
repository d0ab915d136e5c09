import { fileURLToPath } from 'node:url';

/** A path inside this package: the same from `src/`, from `dist/` and once installed. */
export function packagePath(relative: string): string {
  return fileURLToPath(new URL(`../${relative}`, import.meta.url));
}
