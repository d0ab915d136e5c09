import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { clip } from '../support/clips.ts';
import { commandLine } from '../support/command.ts';
import { PASSWORD } from '../support/fakebook.ts';
import { Client } from '../support/site.ts';

test('a server that is stopped, then killed, in mid-conversion loses nothing', {
  timeout: 140_000,
}, async () => {
  const video = await clip({
    extension: 'avi',
    video: '-c:v mpeg4',
    audio: false,
    seconds: 20,
    rate: 30,
    size: '640x360',
  });
  const { folder, serve } = commandLine();
  const scratch = () => readdir(join(folder, 'data/tmp'), { recursive: true }).catch(() => []);
  const isConverting = async () => (await scratch()).some((name) => name.endsWith('playable'));
  const login = { email: 'ada@example.com', password: PASSWORD };

  const first = await serve();
  const ada = new Client(first.url);
  await ada.does('/signup', { name: 'Ada', ...login });
  await ada.agent.post('/posts').attach('attachments', video, 'old.avi').field('text', 'First steps');
  await expect.poll(isConverting, { interval: 10, timeout: 30_000 }).toBe(true);
  expect((await first.stop()).exitCode).toBe(0);
  expect(await scratch()).toEqual([]);

  const second = await serve();
  await expect.poll(isConverting, { interval: 10, timeout: 30_000 }).toBe(true);
  await second.stop('SIGKILL');
  expect(await readdir(join(folder, 'data'))).not.toContain('media');

  const back = new Client((await serve()).url);
  await back.does('/login', login);
  const sourceOf = async () =>
    (await back.opens('/posts/1')).html.querySelector('video')?.getAttribute('src');
  await expect.poll(sourceOf, { interval: 500, timeout: 100_000 }).toContain('video.mp4');
  expect((await back.opens(await sourceOf())).status).toBe(200);
  expect((await back.opens('/posts/1')).words).toContain('First steps');
  await expect.poll(scratch).toEqual([]);
});
