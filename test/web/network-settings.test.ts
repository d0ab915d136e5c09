import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fileNameOf } from '../../src/fakebook/model/photo.ts';
import { COLOURS } from '../../src/fakebook/storage/network-settings.ts';
import { packagePath } from '../../src/platform/package.ts';
import { newFolder, restored } from '../support/backups.ts';
import { openNetwork } from '../support/fakebook.ts';
import { SAMPLE_SVG, samplePhoto } from '../support/images.ts';
import { openSite } from '../support/site.ts';

const BASICS = { name: 'Ours', signup: 'open' };

test('a form with only a name and who may join leaves the rest as it is', async () => {
  const site = await openSite();
  const ada = await site.member('Ada');
  const settings = () => site.fakebook.system.network.settings();
  expect(await settings()).toMatchObject({ kind: 'community', membersMayInvite: false });
  const chosen = { kind: 'family', colour: 'teal', welcome: 'Be kind' };
  await ada.does('/admin', { ...BASICS, ...chosen, membersMayInvite: ['off', 'on'] });
  await ada.does('/admin', BASICS);
  expect(await settings()).toMatchObject({ ...chosen, membersMayInvite: true });
  await ada.does('/admin', { ...BASICS, membersMayInvite: 'off', welcome: '' });
  expect(await settings()).toMatchObject({ membersMayInvite: false, welcome: '' });
});

test('the kind can be changed by itself', async () => {
  const site = await openSite();
  const ada = await site.member('Ada');
  await ada.does('/admin', { name: 'Ours', signup: 'closed' });
  await ada.does('/admin', { kind: 'family' });
  expect(await site.fakebook.system.network.settings()).toMatchObject({
    name: 'Ours',
    signup: 'closed',
    kind: 'family',
  });
});

test.each([{ kind: 'clan' }, { colour: 'red' }, { welcome: 'w'.repeat(5001) }])(
  'a bad setting is refused, and changes nothing: %#',
  async (bad) => {
    const site = await openSite();
    const page = await (await site.member('Ada')).sends('/admin', { ...BASICS, ...bad });
    expect(page.status).toBe(422);
    expect(page.refusal).not.toBe('');
    expect((await site.fakebook.system.network.settings()).name).toBe('Fakebook');
  },
);

test('starting with or without the guard never makes a network more open', async () => {
  const { fakebook, prefix, member } = await openNetwork();
  const ada = await member('Ada');
  const started = async (options) => (await openNetwork({ prefix, ...options })).fakebook;
  const signupWith = async (options) => (await (await started(options)).system.network.settings()).signup;
  expect(await signupWith({})).toBe('open');
  expect(await signupWith({ guardFirstAccount: true })).toBe('invite');

  const guarded = await started({ guardFirstAccount: true });
  const invitation = await guarded.admin.invitations.create(ada, { days: 1, uses: 1 });
  await guarded.accounts.signUp({
    name: 'Ben',
    email: 'b@example.com',
    password: 'a long secret',
    invitation,
  });
  expect(await signupWith({})).toBe('invite');
  expect(await signupWith({ signup: 'open' })).toBe('open');

  for (const { admin } of [fakebook, guarded]) {
    await admin.changeSettings(ada, { name: 'Ours', signup: 'closed' });
    for (const guardFirstAccount of [true, false])
      expect(await signupWith({ guardFirstAccount })).toBe('closed');
  }
});

test('a member’s cached menu offers inviting only while members may invite', async () => {
  const [ada, ben] = await (await openSite()).members('Ada', 'Ben');
  for (const membersMayInvite of ['off', 'on', 'off']) {
    await ada.does('/admin', { ...BASICS, membersMayInvite });
    const menu = (await ben.opens('/')).texts('.masthead a');
    expect(menu.includes('Invite people')).toBe(membersMayInvite === 'on');
  }
});

test('house rules are for members and invitees only', async () => {
  const site = await openSite();
  const [ada, ben] = await site.members('Ada', 'Ben');
  await ada.does('/admin', { ...BASICS, welcome: 'The key is <b>under</b> the mat' });
  const code = await site.fakebook.admin.invitations.create(ada.id, { days: 1, uses: 1 });
  for (const page of [
    await ben.opens('/'),
    await ben.opens('/about'),
    await site.visitor().opens(`/join/${code}`),
  ])
    expect(page.words).toContain('The key is <b>under</b> the mat');
  await ada.does(`/admin/invitations/${code}/revoke`);
  for (const path of ['/', '/login', '/about', `/join/${code}`])
    expect((await site.visitor().opens(path)).source, path).not.toContain('the mat');
});

test('a logo is shown to all, is backed up, and leaves no file when it goes', async () => {
  const site = await openSite();
  const ada = await site.member('Ada');
  const photo = await samplePhoto({ width: 60, height: 40 });
  const shown = async () =>
    (await site.visitor().opens('/login')).html.querySelector('.brand img')?.getAttribute('src');
  expect(await shown()).toBeUndefined();
  expect((await ada.uploads('/admin/logo', [['a.svg', Buffer.from(SAMPLE_SVG)]])).refusal).toContain('SVG');
  await ada.uploads('/admin/logo', [['a.jpg', photo]]);
  const path = await shown();
  const id = path.split('/').pop();
  expect((await site.visitor().opens(path)).headers['content-type']).toBe('image/webp');

  await ada.uploads('/posts', [['a.jpg', photo]]);
  const [post] = (await site.fakebook.feeds.news(ada.id)).items;
  expect((await site.visitor().opens(`/logo/${post.photos[0].id}`)).status).toBe(404);

  const backup = join(newFolder(), 'all.fakebook');
  await site.fakebook.admin.backups.write(backup);
  const copy = (await restored(backup)).fakebook;
  expect(await copy.check()).toEqual([]);
  await copy.system.files.delete(fileNameOf(id, 'tiny'));
  expect(await copy.check()).toEqual([expect.stringContaining('the logo')]);

  await ada.does('/admin/logo/remove');
  await site.settle();
  expect(await shown()).toBeUndefined();
  expect(await site.fakebook.system.files.has(fileNameOf(id, 'tiny'))).toBe(false);
});

function luminance(hex) {
  const [r, g, b] = hex.match(/\w\w/g).map((part) => {
    const value = Number.parseInt(part, 16) / 255;
    return value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4;
  });
  return 0.2126 * r + 0.7152 * g + 0.0722 * b + 0.05;
}

test.each(COLOURS)('%s has a contrast of 4.5 to 1 on every background, light and dark', (colour) => {
  const css = (name) => readFileSync(packagePath(`public/css/${name}.css`), 'utf8');
  const valueIn = (text, name) => new RegExp(`--${name}: #(\\w+)`).exec(text)[1].replace(/^fff$/, 'ffffff');
  const own = css('_colours').split(`"${colour}"`)[1];
  const [light, dark] = css('_theme').split('prefers-color-scheme');
  for (const [theme, suffix] of [
    [light, ''],
    [dark, '-at-night'],
  ]) {
    const accent = luminance(valueIn(own, `brand${suffix}`));
    const backgrounds = ['page', 'card', 'well', 'on-accent'].map((name) => valueIn(theme, name));
    for (const background of [...backgrounds, valueIn(own, `brand-wash${suffix}`)].map(luminance))
      expect(Math.max(accent / background, background / accent)).toBeGreaterThan(4.5);
  }
});
