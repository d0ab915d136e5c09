import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/platform/package.ts';

const FOLDER = 'src/web/render/view-data';

/** Types are gone when a test runs, so the names are read from the source. */
function viewsIn(file) {
  const source = readFileSync(packagePath(`${FOLDER}/${file}`), 'utf8');
  const declarations = source.slice(source.indexOf('export interface'));
  return [...declarations.matchAll(/^ {2}'?([\w/-]+)'?:/gm)].map(([, name]) => name);
}

test.each(readdirSync(packagePath(FOLDER)))('every view that %s declares has a template', (file) => {
  const views = viewsIn(file);
  expect(views).not.toEqual([]);
  expect(views.filter((name) => !existsSync(packagePath(`views/${name}.ejs`)))).toEqual([]);
});
