import { Readable } from 'node:stream';
import { expect, onTestFinished, test, vi } from 'vitest';
import { attachmentsOf } from '../../src/fakebook/model/attachment.ts';
import { DAY } from '../../src/platform/time/units.ts';
import { backUp, restored } from '../support/backups.ts';
import { clip, voiceNote } from '../support/clips.ts';
import { converted } from '../support/conversions.ts';
import { importHistory } from '../support/history.ts';
import { samplePhoto } from '../support/images.ts';
import { openSite } from '../support/site.ts';

const NUMBER = '+44 7700 900123';
const file = (name, bytes) => ({ name, bytes: Buffer.from(bytes) });
const minuteOf = (at) => new Date(at).toISOString().slice(0, 16);

async function family({ withMedia = true } = {}) {
  const site = await openSite({}, { deletionGraceDays: 0 });
  const { fakebook } = site;
  const [ada, ben, cy] = [await site.member('Ada'), await site.member('Ben'), await site.member('Cy')];
  const id = await fakebook.groups.create(ada.id, { name: 'Family' });
  for (const member of [ben, cy]) await fakebook.groups.memberships.admit(ada.id, id, member.id);
  const photo = await samplePhoto({ width: 60, height: 40 });
  const memory = new Date();
  memory.setFullYear(memory.getFullYear() - 4);
  const chat = [
    { at: '2016-03-14T10:00', text: `Mum added ${NUMBER}` },
    { at: '2016-03-14T10:01', from: 'Mum', text: 'Ring the plumber on 07700 900456' },
    {
      at: '2016-03-14T10:02',
      from: NUMBER,
      text: 'At the seaside',
      file: file('IMG-20160314-WA0001.jpg', photo),
    },
    { at: '2016-03-14T10:03', from: NUMBER, text: 'An embarrassing story' },
    { at: '2016-03-14T10:04', from: 'Mum', file: file('Plumber 07700900456.pdf', '%PDF-1.4') },
    { at: '2016-03-14T10:05', from: 'Mum', file: file('Plumber.vcf', 'TEL:07700900456') },
    { at: minuteOf(memory), from: 'Mum', file: file('IMG-20200314-WA0002.jpg', photo) },
    { at: minuteOf(Date.now() - 120_000), from: 'Mum', file: file('IMG-20200314-WA0003.jpg', photo) },
  ];
  const imports = (messages = chat, options = {}) =>
    importHistory(fakebook, ada.id, id, messages, { me: 'Mum', ...options });
  await site.settle();
  const { history } = fakebook.groups;
  const notified = (await fakebook.notifications.list(ben.id)).length;
  for (const member of [ada, ben]) await member.opens('/');
  await imports(chat, { withMedia });
  await site.settle();
  const path = `/groups/${id}/history`;
  const nameId = (await history.reader.names(ada.id, id)).names.find(({ label }) => label === NUMBER).id;
  const read = async (member) => (await history.reader.page(member.id, id)).messages;
  const photos = async (member) => (await fakebook.posts.collections.photos(member.id)).items;
  const files = async () => (await Readable.from(fakebook.system.files.list('photos')).toArray()).length;
  const runs = async () => (await history.reader.names(ada.id, id)).imports.map((run) => run.id);
  const name = `${path}/names/${nameId}`;
  return {
    ...{ site, fakebook, ada, ben, cy, id, chat, imports, notified },
    ...{ path, name, read, photos, files, runs },
  };
}

test('its photos fill the albums, Photos and On this day, and reach no feed and no notification', async () => {
  const { fakebook, ada, ben, id, path, notified, photos } = await family();
  expect(await photos(ben)).toHaveLength(3);
  const albums = (await fakebook.groups.reader.posts(ben.id, id, 'albums')).items;
  expect(albums).toHaveLength(3);
  const [shot] = (await ben.opens(`/albums/${albums.at(-1).id}`)).photos;
  expect((await ben.opens(path)).photos).toContain(shot);
  expect((await ben.opens('/memories')).words).toContain('Imported by Ada');
  for (const page of ['/', `/groups/${id}`, `/users/${ada.id}`, '/everyone'])
    for (const member of [ada, ben]) expect((await member.opens(page)).postIds, page).toEqual([]);
  expect(await fakebook.notifications.list(ben.id)).toHaveLength(notified);
  expect((await ben.opens(`/groups/${id}`)).words).toContain('Read the chat');
  expect((await ben.opens(`${path}?year=2016`)).words).toContain('At the seaside');
  await fakebook.rebuild();
  expect(await fakebook.check()).toEqual([]);
  expect((await ben.opens('/search?q=seaside')).words).toContain('In the imported history of Family');
});

test('only the importer sees a phone number, and no search finds one', async () => {
  const { fakebook, ada, ben, id, path, name, photos } = await family();
  await ben.does(`${name}/claim`);
  const post = `/posts/${(await photos(ben)).at(-1).id}`;
  for (const page of [
    path,
    `${path}/names`,
    `${name}/release`,
    `${path}/search?q=plumber`,
    `/groups/${id}/files`,
    post,
  ])
    expect((await ben.opens(page)).source, page).not.toMatch(/7700|900123|900456|\.vcf/);
  const downloaded = await fakebook.groups.history.upkeep.export(ben.id, () => ({}));
  expect(downloaded.groupHistories[0].messages.map(({ text }) => text)).toEqual([
    'At the seaside',
    'An embarrassing story',
  ]);
  expect(JSON.stringify(downloaded)).not.toContain('7700');
  for (const q of ['900456', '07700', '900123'])
    expect(await fakebook.groups.history.search.find(ben.id, q)).toEqual({ items: [] });
  expect((await ada.opens(path)).words).toContain('07700 900456');
});

test('a number in a caption that another owner filled in is theirs alone to see', async () => {
  const { fakebook, ada, ben, id, chat, path } = await family({ withMedia: false });
  await fakebook.groups.memberships.act(ada.id, id, 'owner', ben.id);
  await importHistory(fakebook, ben.id, id, [{ ...chat[2], text: 'Found a dog, ring 07700 900789' }]);
  expect((await ada.opens(path)).words).toContain('ring ••• ••89');
  expect((await ben.opens(path)).words).toContain('ring 07700 900789');
});

test('a name is a label until it is confirmed, and a later import cannot speak under it', async () => {
  const { site, fakebook, ada, ben, cy, chat, imports, name, read, photos } = await family();
  const sender = async () => (await photos(cy)).at(-1).author;
  expect(await sender()).toMatchObject({ isLabel: true, fullName: '+••• ••23' });
  await ben.does(`${name}/claim`);
  expect((await cy.sends(`${name}/claim`)).status).toBe(422);
  await imports([...chat, { at: '2017-03-14T10:00', from: NUMBER, text: 'I owe Ada a car' }]);
  await site.settle();
  expect((await sender()).id).toBe(ben.id);
  const bens = (await read(cy)).filter(({ person }) => person?.id === ben.id);
  expect(bens.map(({ text }) => text)).toEqual(['At the seaside', 'An embarrassing story']);
  const edit = fakebook.posts.edit(ada.id, bens[0].place.id, { text: 'I owe Ada a car' });
  await expect(edit).rejects.toHaveProperty('name', 'Forbidden');
});

test('what a false claimant removed comes back when the claim is taken back', async () => {
  const { site, ada, ben, cy, path, name, photos } = await family();
  const [photo] = (await ben.opens(path)).photos;
  await cy.does(`${name}/claim`);
  await cy.does(`${name}/remove`);
  const { words } = await ben.opens(path);
  expect(words).toContain('Removed by Cy');
  expect(words).not.toContain('seaside');
  expect((await ada.opens(photo)).status).toBe(404);
  expect((await ben.opens('/search?q=seaside')).words).toContain('Nothing found');
  await ada.does(`${name}/release`);
  await site.settle();
  expect((await ben.opens(path)).words).toContain('At the seaside');
  expect(await photos(ben)).toHaveLength(3);
});

test('a removal is final after thirty days, and outlives an undo and a new import', async () => {
  const { site, fakebook, ada, ben, id, imports, path, name, read, files } = await family();
  const before = await files();
  await ben.does(`${name}/claim`);
  await ben.does(`${path}/messages/${(await read(ben))[2].key}/remove`);
  onTestFinished(() => vi.restoreAllMocks());
  vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 31 * DAY);
  await fakebook.system.tasks.perform('history-removals-due', { groupId: id });
  vi.restoreAllMocks();
  await site.settle();
  expect(await files()).toBe((before * 2) / 3);
  await ada.does(`${path}/messages/${(await read(ada))[2].key}/remove`);
  await fakebook.accounts.imports.undo(ada.id);
  await site.settle();
  expect(await files()).toBe(0);
  expect((await imports()).skipped.removed).toBe(2);
  expect((await ben.opens(path)).words).not.toMatch(/seaside|embarrassing/);
});

test('a later export fills in the photos once, and its undo takes only those', async () => {
  const { site, fakebook, ada, ben, imports, read, photos, runs } = await family({ withMedia: false });
  expect(await photos(ben)).toEqual([]);
  await imports();
  await imports();
  expect([(await read(ben)).length, (await photos(ben)).length]).toEqual([8, 3]);
  const [, second, third] = await runs();
  for (const [run, left] of [
    [second, 3],
    [third, 0],
  ]) {
    await fakebook.accounts.imports.undo(ada.id, run);
    await site.settle();
    expect([(await read(ben)).length, (await photos(ben)).length]).toEqual([8, left]);
  }
  expect(await fakebook.check()).toEqual([]);
});

test('it stays when its importer blocks a member or leaves, hides while they are suspended, and an owner can remove it', async () => {
  const { site, fakebook, ada, ben, id, path, read, photos, runs } = await family();
  const [run] = await runs();
  const seen = async () => [(await read(ben)).length, (await photos(ben)).length];
  await fakebook.groups.memberships.act(ada.id, id, 'owner', ben.id);
  await ada.does(`/users/${ben.id}/block`);
  await ada.does(`/groups/${id}/leave`);
  expect(await seen()).toEqual([8, 3]);
  expect((await ben.opens(path)).words).not.toContain('Ada');
  expect((await ada.opens(path)).status).toBe(403);
  await site.redis.hset(site.keys.account(ada.id), 'status', 'suspended');
  expect(await seen()).toEqual([0, 0]);
  await site.redis.hdel(site.keys.account(ada.id), 'status');
  await ben.does(`${path}/imports/${run}/remove`);
  await site.settle();
  expect(await seen()).toEqual([0, 0]);
  expect(await fakebook.check()).toEqual([]);
});

async function eraseClaimant({ site, fakebook, ben, name }) {
  await ben.does(`${name}/claim`);
  await fakebook.accounts.deletion.leave(ben.id);
  await expect.poll(() => site.redis.exists(site.keys.account(ben.id))).toBe(0);
  await site.settle();
  expect(await fakebook.check()).toEqual([]);
}

test('an erased member’s confirmed messages go, and so does what they imported', async () => {
  const network = await family();
  const { site, fakebook, ada, cy, id, path, name, read, photos, files } = network;
  await eraseClaimant(network);
  expect((await cy.opens(path)).words).not.toMatch(/seaside|embarrassing/);
  expect(await photos(cy)).toHaveLength(2);
  expect((await cy.sends(`${name}/claim`)).status).toBe(422);
  onTestFinished(() => vi.restoreAllMocks());
  vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 31 * DAY);
  await fakebook.system.tasks.perform('history-removals-due', { groupId: id });
  vi.restoreAllMocks();
  await site.settle();
  expect(await read(cy)).toHaveLength(6);
  expect((await cy.opens(`${path}/names`)).words).not.toContain('deleted their account');
  await fakebook.groups.history.upkeep.erase(ada.id);
  expect([await read(cy), await files()]).toEqual([[], 0]);
});

test('a false claimant cannot destroy messages by deleting their account', async () => {
  const network = await family();
  const { site, ada, cy, path, name, photos } = network;
  await eraseClaimant(network);
  expect((await ada.opens(`${path}/names`)).words).toContain('deleted their account');
  await ada.does(`${name}/release`);
  await site.settle();
  expect((await cy.opens(path)).words).toContain('At the seaside');
  expect(await photos(cy)).toHaveLength(3);
});

test('a backup keeps it, with its video, voice note, claims and removals', { timeout: 90_000 }, async () => {
  const { site, ben, cy, id, imports, name, read } = await family();
  await imports([
    {
      at: '2018-03-14T10:00',
      from: 'Mum',
      text: 'First steps',
      file: file('VID-20180314-WA0001.mp4', await clip()),
    },
    { at: '2018-03-14T10:01', from: 'Mum', file: file('PTT-20180314-WA0002.opus', await voiceNote()) },
  ]);
  await ben.does(`${name}/claim`);
  await ben.does(`${name}/remove`);
  await converted(site);
  const before = await read(cy);
  const kinds = before.flatMap((message) => attachmentsOf(message).map(({ kind }) => kind));
  expect(kinds).toEqual(expect.arrayContaining(['video', 'audio']));
  const { fakebook } = await restored(await backUp(site));
  const { reader, search } = fakebook.groups.history;
  expect((await reader.page(cy.id, id)).messages).toEqual(before);
  expect((await search.find(cy.id, 'steps')).items).toHaveLength(1);
  expect(await fakebook.check()).toEqual([]);
});

test('it goes with its group, which only an owner can import into', async () => {
  const { site, fakebook, ada, ben, id, chat, files } = await family();
  await expect(importHistory(fakebook, ben.id, id, chat)).rejects.toHaveProperty('name', 'Forbidden');
  await ada.does(`/groups/${id}/delete`);
  await site.settle();
  expect([await site.keysLike('history*'), await files(), await fakebook.check()]).toEqual([[], 0, []]);
});
