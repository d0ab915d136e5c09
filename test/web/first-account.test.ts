import { expect, test } from 'vitest';
import { atOnce, openNetwork, PASSWORD } from '../support/fakebook.ts';
import { openSite } from '../support/site.ts';

const stranger = { name: 'Mallory', email: 'mallory@example.com', password: PASSWORD };

async function guardedSite(options = {}) {
  const site = await openSite({}, { guardFirstAccount: true, ...options });
  const path = String(await site.fakebook.accounts.firstAccountPath());
  return { ...site, path, invitation: path.slice('/join/'.length) };
}

test('without the guard there is no link', async () => {
  const { fakebook } = await openNetwork();
  expect(await fakebook.accounts.firstAccountPath()).toBeUndefined();
});

test('every process prints the same link', async () => {
  const { path, prefix } = await guardedSite();
  const other = await openNetwork({ prefix, guardFirstAccount: true });
  expect(path).toMatch(/^\/join\/[0-9a-f]{32}$/);
  expect(await other.fakebook.accounts.firstAccountPath()).toBe(path);
});

test.each(['open', 'invite', 'closed'])('with sign-up %s, only the link makes the admin', async (signup) => {
  const site = await guardedSite({ signup });
  const front = await site.visitor().opens('/');
  expect(front.words).toContain('printed in the terminal');
  expect(front.html.querySelector('form[action="/signup"]')).toBeNull();
  expect((await site.visitor().opens('/join/a-guess')).status).toBe(404);
  for (const invitation of [undefined, '', 'a-guess']) {
    const answer = await site.visitor().sends('/signup', { ...stranger, invitation });
    expect([answer.status, answer.refusal]).toEqual([403, expect.stringContaining('terminal')]);
  }

  const ada = site.visitor();
  const page = await ada.opens(site.path);
  expect(page.html.querySelector('[name=invitation]').getAttribute('value')).toBe(site.invitation);
  await ada.does('/signup', {
    name: 'Ada',
    username: 'ada',
    password: PASSWORD,
    invitation: site.invitation,
  });
  expect((await ada.opens('/admin')).status).toBe(200);

  expect(await site.fakebook.accounts.firstAccountPath()).toBeUndefined();
  expect((await site.visitor().opens(site.path)).status).toBe(404);
  const again = { name: 'Ben', username: 'ben', password: PASSWORD, invitation: site.invitation };
  expect((await site.visitor().sends('/signup', again)).status).toBe(403);
});

test('of several who send the link at once, one gets in', async () => {
  const site = await guardedSite();
  const form = { name: 'Ada', password: PASSWORD, invitation: site.invitation };
  const answers = await atOnce(5, () => site.visitor().sends('/signup', form));
  expect(answers.map(({ status }) => status).sort()).toEqual([303, 403, 403, 403, 403]);
  expect(await site.fakebook.accounts.count()).toBe(1);
});

test('a double click on the first form logs in twice, to one account', async () => {
  const site = await guardedSite();
  const form = { name: 'Ada', password: PASSWORD, invitation: site.invitation, submission: 'once' };
  await site.visitor().does('/signup', form);
  await site.visitor().does('/signup', form);
  expect(await site.fakebook.accounts.count()).toBe(1);
});
