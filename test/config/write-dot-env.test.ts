import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { readDotEnv } from '../../src/config/dot-env.ts';
import { spellingOf, writeDotEnv } from '../../src/config/write-dot-env.ts';

function dotEnv(content: string | Buffer): string {
  const folder = mkdtempSync(join(tmpdir(), 'fakebook-config-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, '.env'), content, { mode: 0o644 });
  return join(folder, '.env');
}

test('only the changed values change, and the file becomes private', async () => {
  const other = 'KEY="one\nA=inside\ntwo"\n';
  const file = dotEnv(`# Ours\nexport A=old # why\n${other}B=gone\nA=again\nC = 'same'`);
  await writeDotEnv(file, { A: 'Class #4', B: undefined, C: 'same', D: 'new' });
  expect(readFileSync(file, 'utf8')).toBe(
    `# Ours\nexport A='Class #4' # why\n${other}# B=gone\n# A=again\nC = 'same'\nD=new\n`,
  );
  expect(statSync(file).mode & 0o777).toBe(0o600);
  expect(readdirSync(dirname(file))).toEqual(['.env']);
});

test.each(['little', 'big'])('a %s-endian UTF-16 file stays one, with its line ends', async (order) => {
  const utf16 = (text: string) => {
    const bytes = Buffer.from(`\uFEFF${text}`, 'utf16le');
    return order === 'big' ? bytes.swap16() : bytes;
  };
  const file = dotEnv(utf16('# Müller\r\nA=1\r\n'));
  await writeDotEnv(file, { A: '2', B: '家' });
  expect(readFileSync(file)).toEqual(utf16("# Müller\r\nA=2\r\nB='家'\r\n"));
});

test('a file in a legacy code page is left alone', async () => {
  const bytes = Buffer.from('# Müller\n', 'latin1');
  const file = dotEnv(bytes);
  await expect(writeDotEnv(file, { A: '1' })).rejects.toThrow('save it as UTF-8');
  expect(readFileSync(file)).toEqual(bytes);
});

test('whatever can be spelt reads back the same', async () => {
  const file = dotEnv('');
  const value = fc
    .string({ unit: fc.constantFrom(...'\'"`#\\$&n =é') })
    .filter((text) => spellingOf(text) !== undefined);
  const readsBack = fc.asyncProperty(value, value, async (A, B) => {
    await writeDotEnv(file, { A, B });
    expect(readDotEnv(file).values).toEqual({ A, B });
  });
  await fc.assert(readsBack, { seed: 1, numRuns: 200 });
});
