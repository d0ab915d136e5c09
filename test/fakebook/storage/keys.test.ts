import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { createKeys } from '../../../src/fakebook/storage/keys.ts';

test('the table of keys has a row, with a type and a role, for every key and for no other', () => {
  const page = readFileSync(new URL('../../../docs/keys.md', import.meta.url), 'utf8');
  const rows = page.matchAll(/^\| `([^`]+)` \| [^|]+ \| (?:record|derived|transient) \|/gm);
  const documented = [...rows].map(([, name]) => name.replace(/<\w+>/g, 'x').replace(/:\*$/, ''));
  const built = Object.values(createKeys()).map((key) => (typeof key === 'string' ? key : key('x', 'x')));
  expect(documented.sort()).toEqual(built.sort());
});
