import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { loadConfig } from '../../src/config/config.ts';

function load(dotEnv: string) {
  const folder = mkdtempSync(join(tmpdir(), 'fakebook-config-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, '.env'), dotEnv);
  return loadConfig({}, folder);
}

test.each([
  ['SIGNUP=invite\nSIGNUP=open', 'SIGNUP is in .env more than once'],
  ['SIGNUP=invite\r\nSIGNUP=', 'SIGNUP is in .env more than once'],
  ['SIGNUP＝invite', 'SIGNUP=value'],
  ['PUBLIC_ADDRESS=https://example.org', 'mean PUBLIC_URL?'],
  ['BACKUPS=3', 'mean NIGHTLY_BACKUPS?'],
  ['DATA_DIR=$PWD/data', 'not filled in'],
  ['DATA_DIR=%USERPROFILE%\\data', 'not filled in'],
])('%j is warned of', (file, warning) => {
  expect(load(file).warnings).toEqual([expect.stringContaining(warning)]);
});

test('a repeat that overrules nothing raises no alarm', () => {
  expect(load('SIGNUP=\nSIGNUP=invite\nSIGNUP="invite"\nOTHER=1\nOTHER=2').warnings).toBeUndefined();
});

test.each([
  ['PUBLIC_URL=https://example.org;', ';'],
  ['PUBLIC_URL=https://example.org"', '"'],
  ['PUBLIC_URL=https://example.org,example.com', ','],
  ['PUBLIC_URL=https://$DOMAIN', '$'],
  ['SMTP_URL=smtp://me:secret@$MAIL_HOST:587', '$'],
  ['REDIS_URL=redis://one,two', ','],
])('%s is refused for its %s', (line, sign) => {
  expect(() => load(line)).toThrow(`one host, with no ${sign} in it`);
});
