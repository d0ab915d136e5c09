import { readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { withNetwork } from '../../src/commands/open-network.ts';
import { loadConfig } from '../../src/config/config.ts';
import { newFolder } from '../support/backups.ts';
import { openBucket } from '../support/bucket.ts';
import { commandLine } from '../support/command.ts';
import { PASSWORD } from '../support/fakebook.ts';
import { samplePhoto } from '../support/images.ts';

const ADA = { name: 'Ada', surname: 'Lovelace', email: 'ada@example.com', password: PASSWORD };
const PASSPHRASE = { BACKUP_PASSPHRASE: 'seven geese in a row' };

const inFolder = async () => ({ BACKUP_TO: join(newFolder(), 'copies') });

async function inBucket() {
  const { url, login } = await openBucket();
  return {
    BACKUP_TO: `${url}/copies`,
    BACKUP_S3_ACCESS_KEY_ID: login.accessKeyId,
    BACKUP_S3_SECRET_ACCESS_KEY: login.secretAccessKey,
  };
}

/** A machine whose network has one member and one photo. */
async function machineWith(settings: Record<string, string>) {
  const dataDir = join(newFolder(), 'data');
  const config = loadConfig({ DATA_DIR: dataDir });
  const [upload, photo] = [join(newFolder(), 'upload'), await samplePhoto()];
  await writeFile(upload, photo);
  await withNetwork(config, async (fakebook) => {
    await fakebook.accounts.signUp(ADA);
    await fakebook.system.files.put('photos/picnic', upload);
  });
  return { ...commandLine({ DATA_DIR: dataDir, ...settings }), dataDir, config, photo };
}

test.each([
  ['a folder', inFolder, {}],
  ['an encrypted folder', inFolder, PASSPHRASE],
  ['a bucket', inBucket, {}],
  ['an encrypted bucket', inBucket, PASSPHRASE],
])(
  'one command restores from %s after DATA_DIR is lost',
  { timeout: 90_000 },
  async (_name, place, passphrase) => {
    const { run, dataDir, config, photo } = await machineWith({ ...(await place()), ...passphrase });
    expect((await run(['backup'])).stdout).toContain('Backed up 1 member and 1 new file');
    await rm(dataDir, { recursive: true });

    expect((await run(['restore'])).stdout).toContain('Restored 1 member and 1 file');
    expect(await readFile(join(dataDir, 'photos/picnic'))).toEqual(photo);
    expect(await withNetwork(config, (fakebook) => fakebook.accounts.idByEmail(ADA.email))).toBe(1);
    expect(await readdir(join(dataDir, 'tmp'))).toEqual([]);
  },
);

test('a wrong passphrase is named by doctor and restore, and changes nothing', {
  timeout: 90_000,
}, async () => {
  const { BACKUP_TO } = await inFolder();
  const { run, dataDir, photo } = await machineWith({ BACKUP_TO, ...PASSPHRASE });
  const wrong = { BACKUP_PASSPHRASE: 'six geese' };
  await run(['backup']);

  const { stdout } = await run(['doctor'], wrong);
  expect(stdout).toContain(`A backup was last copied to ${BACKUP_TO}`);
  expect(stdout).toContain('- Backups cannot be copied. BACKUP_PASSPHRASE is not the passphrase');
  expect(await run(['restore', BACKUP_TO, '--replace'], wrong)).toMatchObject({
    exitCode: 1,
    stderr: expect.stringContaining('BACKUP_PASSPHRASE is not the passphrase'),
  });
  expect(await readFile(join(dataDir, 'photos/picnic'))).toEqual(photo);
});

test.each(['backup', 'restore'])('%s with no file asks for one or for BACKUP_TO', async (command) => {
  expect(await commandLine().run([command])).toMatchObject({
    exitCode: 1,
    stderr: expect.stringContaining('or set BACKUP_TO'),
  });
});
