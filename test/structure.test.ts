import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, test } from 'vitest';
import { packagePath } from '../src/platform/package.ts';

/** From the bottom up. Each may import only those before it, and must be listed here. */
const TIERS = {
  src: ['platform', 'fakebook', 'jobs', 'config', 'web', 'commands', 'cli.ts', 'index.ts'],
  'src/fakebook': [
    ...['model', 'storage', 'people', 'content', 'delivery', 'operations'],
    ...['options.ts', 'services.ts', 'listeners.ts', 'features.ts', 'deprecated.ts', 'fakebook.ts'],
  ],
};

const paths = readdirSync(packagePath('src'), { recursive: true }).map((name) => `src/${name}`);
const sources = paths
  .filter((path) => path.endsWith('.ts'))
  .map((path) => ({ path, text: readFileSync(packagePath(path), 'utf8') }));

/** Each import of one of our files, types and `import()` included, as a link between two entries of one folder. */
function linksIn(files) {
  return files.flatMap(({ path, text }) =>
    [...text.matchAll(/\b(?:from|import)[\s(]*'(\.[^']+)'/g)].map(([, specifier]) => {
      const target = posix.join(posix.dirname(path), specifier);
      const [from, to] = [path.split('/'), target.split('/')];
      const depth = from.findIndex((name, index) => name !== to[index]);
      return {
        folder: from.slice(0, depth).join('/'),
        from: from.slice(0, depth + 1).join('/'),
        to: to.slice(0, depth + 1).join('/'),
        why: `${path} imports ${target}`,
      };
    }),
  );
}

function upward(links) {
  const rankOf = (folder, entry) => TIERS[folder].indexOf(posix.basename(entry));
  return links
    .filter(({ folder, from, to }) => folder in TIERS && rankOf(folder, to) > rankOf(folder, from))
    .map(({ why }) => why);
}

function onCircles(allLinks) {
  const links = [...new Map(allLinks.map((link) => [`${link.from} ${link.to}`, link])).values()];
  function reachableFrom(start) {
    const reached = new Set([start]);
    for (const entry of reached) for (const { from, to } of links) if (from === entry) reached.add(to);
    return reached;
  }
  return links.filter(({ from, to }) => reachableFrom(to).has(from)).map(({ why }) => why);
}

test('no import runs up a tier', () => {
  expect(upward(linksIn(sources))).toEqual([]);
});

test('the entries of no folder import each other in a circle', () => {
  expect(onCircles(linksIn(sources))).toEqual([]);
});

test('both checks see a type import, and a circle between folders whose files form none', () => {
  const links = linksIn([
    { path: 'src/fakebook/content/a.ts', text: "import type { B } from '../delivery/b.ts';" },
    { path: 'src/fakebook/delivery/c.ts', text: "await import('../content/d.ts');" },
  ]);
  expect(upward(links)).toEqual(['src/fakebook/content/a.ts imports src/fakebook/delivery/b.ts']);
  expect(onCircles(links)).toHaveLength(2);
});

test.each(Object.entries(TIERS))('%s holds its tiers and nothing else', (folder, tiers) => {
  expect(readdirSync(packagePath(folder)).sort()).toEqual(tiers.toSorted());
  expect(tiers.length).toBeLessThanOrEqual(14);
});

test('each Lua script lies beside the code that uses it', () => {
  const strays = paths
    .filter((path) => path.endsWith('.lua'))
    .filter((lua) => {
      const users = sources.filter(({ text }) => text.includes(`'${posix.relative('src', lua)}'`));
      return users.length === 0 || users.some(({ path }) => posix.dirname(path) !== posix.dirname(lua));
    });
  expect(strays).toEqual([]);
});
