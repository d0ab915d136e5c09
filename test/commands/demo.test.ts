import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { DEMO_LOGIN } from '../../src/commands/demo/story.ts';
import { newFolder } from '../support/backups.ts';
import { commandLine } from '../support/command.ts';
import { Client } from '../support/site.ts';

test('the demo has a video and a file, and takes forms though the real network waits for replicas', {
  timeout: 180_000,
}, async () => {
  const { output } = commandLine().start(['demo'], { REDIS_WAIT: '1' });
  await expect.poll(() => output.stdout + output.stderr, { timeout: 120_000 }).toContain('is running at');
  const ada = new Client(String(output.stdout.match(/http:\S+/)));
  expect(await ada.does('/login', DEMO_LOGIN)).toBe('/');
  const group = async () => (await ada.opens('/groups/1')).source;
  await expect.poll(group, { timeout: 20_000 }).toContain('/video.mp4');
  expect(await group()).toContain('Ridge walk.txt');
  const samira = new Client(String(output.stdout.match(/http:\S+/)));
  expect(await samira.does('/login', { ...DEMO_LOGIN, email: 'samira' })).toBe('/');
});

test('the demo copies no backup to the real network’s BACKUP_TO', { timeout: 180_000 }, async () => {
  const BACKUP_TO = newFolder();
  const { folder, start } = commandLine({ BACKUP_TO });
  const { stop } = start(['demo'], {});
  const backups = async () => (await readdir(join(folder, 'data-demo/backups')).catch(() => [])).join();
  await expect.poll(backups, { timeout: 120_000 }).toMatch(/\.fakebook(,|$)/);
  // Stopping waits for the job, which would go on to copy.
  await stop();
  expect(await readdir(BACKUP_TO)).toEqual([]);
});
