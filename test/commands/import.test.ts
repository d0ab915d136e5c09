import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, inject, test } from 'vitest';
import { commandLine } from '../support/command.ts';
import { samplePhoto } from '../support/images.ts';
import { openSite } from '../support/site.ts';

test('with no terminal, a chat whose dates read both ways needs --dates', { timeout: 90_000 }, async () => {
  const site = await openSite();
  const ada = await site.member('Ada');
  const { run, folder } = commandLine({ REDIS_URL: inject('redisUrl'), REDIS_PREFIX: site.prefix });
  const file = 'WhatsApp Chat with Mum.txt';
  writeFileSync(join(folder, file), '03/04/2015, 09:05 - Mum: Hello\n03/04/2015, 09:06 - Ada: Hi\n');
  const command = ['import', 'whatsapp', file, '--as', ada.email, '--me', 'Ada', '--zone', 'Asia/Tokyo'];

  expect(await run(command)).toMatchObject({ exitCode: 1, stderr: expect.stringContaining('--dates') });
  expect(await run([...command, '--dates', 'day-first'])).toMatchObject({
    exitCode: 0,
    stdout: expect.stringMatching(/2 {2}Messages/),
  });
  const [{ id }] = await site.fakebook.accounts.imports.conversations.list(ada.id);
  expect((await ada.opens(`/settings/import/conversations/${id}`)).source).toContain('2015-04-03T00:05:00');
});

test('an unpacked chat becomes a group’s history, and unpacked downloads become posts', {
  timeout: 120_000,
}, async () => {
  const site = await openSite();
  const ada = await site.member('Ada');
  const group = await site.fakebook.groups.create(ada.id, { name: 'Family' });
  const { run, folder } = commandLine({ REDIS_URL: inject('redisUrl'), REDIS_PREFIX: site.prefix });
  const photo = await samplePhoto({ width: 60, height: 40 });
  const files = {
    'chat/_chat.txt': '[14/03/2015, 09:05:09] Mum: At the seaside \u200e<attached: a.jpg>\n',
    'chat/a.jpg': photo,
    'facebook/posts/your_posts_1.json': JSON.stringify([{ timestamp: 1e9, data: [{ post: 'Moved house' }] }]),
    'instagram/content/posts_1.json': JSON.stringify([
      { media: [{ uri: 'media/a.jpg', creation_timestamp: 15e8, title: 'Sunset' }] },
    ]),
    'instagram/media/a.jpg': photo,
  };
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }

  for (const command of [
    ['whatsapp', 'chat', '--group', String(group)],
    ['facebook', 'facebook'],
    ['instagram', 'instagram'],
  ])
    expect(await run(['import', ...command, '--as', ada.email])).toMatchObject({ exitCode: 0 });
  expect((await site.fakebook.groups.history.reader.page(ada.id, group)).messages).toMatchObject([
    { from: 'Mum', text: 'At the seaside', photos: [{}] },
  ]);
  expect((await ada.opens(`/users/${ada.id}`)).words).toMatch(/Sunset.*Moved house/s);
});
