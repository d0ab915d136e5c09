import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inject, test } from 'vitest';
import { commandLine } from '../support/command.ts';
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
