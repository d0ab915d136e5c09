import { expect, test, vi } from 'vitest';
import { createLog } from '../../../src/platform/log.ts';
import { PASSWORD } from '../../support/fakebook.ts';
import { openSiteWithMail } from '../../support/smtp.ts';

test('even at debug level, logs hold no password, token or members’ text', async () => {
  const lines = [];
  const log = createLog('trace', { write: (line) => lines.push(line) });
  const { member, visitor, smtp, redis, keys, fakebook } = await openSiteWithMail({}, { log });
  const ada = await member('Ada');
  await visitor().does('/reset', { email: ada.email });
  const { ticket } = await smtp.mailTo(ada.email);

  const publish = vi.spyOn(fakebook.posts, 'publish');
  for (const fault of [
    (text) => redis.sadd(keys.account(ada.id), text),
    (text) => redis.call('NOSUCHCOMMAND', text),
    async (text) => JSON.parse(text),
  ]) {
    publish.mockImplementation((_id, { text }) => fault(text));
    expect((await ada.sends('/posts', { text: 'xylophone' })).status).toBe(500);
  }
  vi.spyOn(fakebook.accounts.security.resets, 'complete').mockImplementation((...sent) =>
    redis.call('NOSUCHCOMMAND', ...sent),
  );
  await visitor().sends(`/reset/password?ticket=${ticket}`, { ticket, password: PASSWORD });

  expect(lines.filter((line) => line.includes('request failed'))).toHaveLength(4);
  for (const secret of ['xylophone', PASSWORD, ticket, /token=([^;]+)/.exec(ada.cookie)[1]]) {
    expect(lines.join()).not.toContain(secret);
  }
});
