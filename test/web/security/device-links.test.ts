import { expect, test } from 'vitest';
import { atOnce, PASSWORD } from '../../support/fakebook.ts';
import { openSite } from '../../support/site.ts';

const password = PASSWORD;

async function ticketFrom(member) {
  const [link] = (await member.sends('/settings/devices/link', { password })).texts('#link');
  return new URL(link).searchParams.get('ticket');
}

test('a code says whose account it opens, lasts five minutes, and logs in one device', async () => {
  const { member, visitor, redis, keysLike } = await openSite();
  const ticket = await ticketFrom(await member('Ada Okafor'));
  const [key] = await keysLike('ticket:*');
  expect(await redis.ttl(key)).toSatisfy((seconds) => seconds > 240 && seconds <= 300);

  const phones = [visitor(), visitor(), visitor()];
  expect((await phones[0].opens(`/login/device?ticket=${ticket}`)).words).toContain('Log in as Ada Okafor?');
  expect((await phones[0].opens('/friends')).status).toBe(303);
  await atOnce(3, (index) => phones[index].sends('/login/device', { ticket }));
  const pages = await atOnce(3, (index) => phones[index].opens('/friends'));
  expect(pages.map(({ status }) => status).sort()).toEqual([200, 303, 303]);
});

test('making a code takes the password', async () => {
  const { member, keysLike } = await openSite();
  const answer = await (await member('Ada')).sends('/settings/devices/link', { password: 'a guess' });
  expect([answer.refusal, await keysLike('ticket:*')]).toEqual(['That is not your password.', []]);
});

test.each<[string, (ben, ada) => Promise<unknown>]>([
  ['logging out', (ben) => ben.does('/logout')],
  [
    'a new password',
    (ben) => ben.does('/settings/password', { password, newPassword: 'three quiet herons' }),
  ],
  ['a newer code', ticketFrom],
  ['a suspension', (ben, ada) => ada.does(`/admin/members/${ben.id}/suspend`)],
])('a code dies with %s', async (_, act) => {
  const { members, visitor } = await openSite();
  const [ada, ben] = await members('Ada', 'Ben');
  const ticket = await ticketFrom(ben);
  await act(ben, ada);
  expect((await visitor().opens(`/login/device?ticket=${ticket}`)).status).toBe(410);
  expect((await visitor().sends('/login/device', { ticket })).status).toBe(410);
});
