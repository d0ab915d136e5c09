import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { expect, onTestFinished, test, vi } from 'vitest';
import { ChatLog } from '../../../src/fakebook/operations/imports/chats/chat-log.ts';
import { importKeys } from '../../../src/fakebook/storage/keys.ts';
import { importArchive, uploadArchive, zipOf } from '../../support/archives.ts';
import { samplePhoto } from '../../support/images.ts';
import { openSite } from '../../support/site.ts';
import { chatText, chatZip, type MadeUpMessage } from '../../support/whatsapp.ts';

const photo = await samplePhoto({ width: 60, height: 40 });
const ANSWERS = { me: 'Ada', zone: 'Europe/London' };

const said = (minute: number, from: string, text: string): MadeUpMessage => ({
  at: new Date(Date.UTC(2020, 2, 14, 10, minute)).toISOString().slice(0, 16),
  from,
  text,
});
const FAMILY = [
  said(0, 'Ada', 'one'),
  said(1, 'Ben', 'ha'),
  said(1, 'Ben', 'ha'),
  said(1, 'Ada', 'two'),
  { ...said(2, 'Ben', 'otter'), file: { name: 'IMG-20200314-WA0001.jpg', bytes: photo } },
  said(1, 'Ada', 'sent late'),
  said(3, 'Ben', 'three'),
  said(4, 'Ada', 'four'),
];
const TEXTS = FAMILY.map(({ text }) => text);

async function findKeys({ fakebook }, { id }) {
  const { store } = fakebook.system;
  return (
    await Promise.all(store.masters().map((master) => master.keys(store.keys.imports(id, '*'))))
  ).flat();
}

async function setUp() {
  const site = await openSite();
  const ada = await site.member('Ada');
  const { imports } = site.fakebook.accounts;
  const folder = await mkdtemp(join(tmpdir(), 'fakebook-chats-'));
  onTestFinished(() => rm(folder, { recursive: true }));
  const partOf = async ({ name, bytes }) => {
    const path = join(await mkdtemp(join(folder, 'part-')), 'upload');
    await writeFile(path, bytes);
    return { path, name, bytes: bytes.length };
  };
  return {
    ...{ site, ada, imports, partOf },
    async bring(messages, options = {}, chat = ANSWERS) {
      const zip = await chatZip(messages, { name: 'Family', phone: 'android', locale: 'en-GB', ...options });
      const report = await imports.importNow(ada.id, [await partOf(zip)], { chat });
      return { ...report, id: (await imports.status(ada.id)).runs[0].id };
    },
    async undo(runId?) {
      await imports.undo(ada.id, runId);
      await site.settle();
    },
    async messages() {
      const [{ id }] = await imports.conversations.list(ada.id);
      return (await imports.conversations.read(ada.id, id)).messages;
    },
    found: async (word) => (await site.fakebook.search.messages.find(ada.id, word)).items.length,
    keys: async () => (await findKeys(site, ada)).filter((key) => !/:(state|lock)$/.test(key)),
  };
}
const textsOf = (messages) => messages.map(({ text }) => text);

test('overlapping exports make one chat in the file’s order, and each undo takes only what is its own', async () => {
  const { ada, imports, bring, undo, messages, found, keys } = await setUp();
  const bare = await bring(FAMILY.slice(3), { withMedia: false });
  expect((await messages())[1]).toMatchObject({ omitted: true, text: '' });

  const other = { name: 'Renamed', phone: 'ios', locale: 'de', withMedia: true };
  const full = await bring(FAMILY.slice(0, 7), other, { me: 'Ada', zone: 'America/New_York' });
  expect(full).toMatchObject({ counts: { message: 3, photo: 1 }, skipped: { already: 4 } });
  expect(await imports.conversations.list(ada.id)).toMatchObject([{ title: 'Renamed', count: 8 }]);
  expect(textsOf(await messages())).toEqual(TEXTS);
  expect((await messages())[4].photos).toHaveLength(1);
  expect([await found('otter'), await found('ha'), await found('three')]).toEqual([1, 2, 1]);

  await undo(full.id);
  expect(textsOf(await messages())).toEqual(['two', '', 'sent late', 'three', 'four']);
  expect((await messages())[1]).not.toHaveProperty('photos');
  expect([await found('otter'), await found('three')]).toEqual([0, 1]);

  await bring(FAMILY.slice(0, 7), other);
  await undo(bare.id);
  expect(textsOf(await messages())).toEqual(TEXTS.slice(0, 7));
  expect((await messages())[4].photos).toHaveLength(1);
  expect(await Readable.from(imports.upkeep.check()).toArray()).toEqual([]);
  await undo();
  expect(await keys()).toEqual([]);
});

test('two chats with one name stay two, though a message was sent to both', async () => {
  const { ada, imports, bring } = await setUp();
  await bring(FAMILY, { withMedia: false });
  await bring([said(0, 'Ada', 'one'), said(2, 'Ben', 'another'), said(3, 'Ada', 'chat')]);
  await bring([said(4, 'Ada', 'four'), said(9, 'Cy', 'thanks')], { name: 'Cy' });
  expect((await imports.conversations.list(ada.id)).map(({ count }) => count).sort()).toEqual([2, 3, 8]);
});

test('a bare text file waits for every answer, and resumes after a crash without doubling', async () => {
  const { site, ada, imports, partOf, found } = await setUp();
  const long = Array.from({ length: 600 }, (_, n) => ({
    at: '2020-03-04T10:00',
    from: 'Ada',
    text: `line ${n}`,
  }));
  const bytes = Buffer.from(chatText(long, { phone: 'android', locale: 'en-GB' }));
  await imports.upload(ada.id, [await partOf({ name: 'chat.txt', bytes })]);
  await site.settle();
  expect((await imports.status(ada.id)).state).toMatchObject({
    preview: { kind: 'whatsapp', chat: { senders: [{ name: 'Ada' }] } },
  });
  expect((await uploadArchive(site, ada, zipOf({ 'friends.json': {} }))).words).toContain(
    'imported by itself',
  );

  for (const [code, chat] of [
    ['import-no-zone', undefined],
    ['import-unknown-zone', { zone: 'Moon' }],
    ['import-unknown-sender', { me: 'Eve', zone: 'UTC' }],
    ['import-no-date-order', ANSWERS],
  ] as const)
    await expect(imports.start(ada.id, 'me', { chat })).rejects.toMatchObject({ code });

  const { insert } = ChatLog.prototype;
  const crash = vi.spyOn(ChatLog.prototype, 'insert').mockImplementationOnce(async function (
    this: ChatLog,
    fresh,
  ) {
    await insert.call(this, fresh);
    throw new Error('Power cut');
  });
  await imports.start(ada.id, 'me', { chat: { ...ANSWERS, dates: 'day-first' } });
  await vi.waitFor(async () => expect((await imports.status(ada.id)).state.phase).toBe('idle'), 20_000);
  crash.mockRestore();
  const { runs } = await imports.status(ada.id);
  expect(runs).toMatchObject([{ kind: 'whatsapp', report: { counts: { message: 600 } } }]);
  const { messages } = await imports.conversations.read(ada.id, runs[0].conversationId, 525);
  expect(textsOf(messages)).toEqual(textsOf(long.slice(475, 525)));
  expect(await found('499')).toBe(1);
});

test('a member’s own download adds nothing to the chat that it came from', async () => {
  const { site, ada, bring, messages } = await setUp();
  await bring(FAMILY, { withMedia: false });
  await ada.does('/settings/download');
  await site.settle();
  const download = await buffer((await site.fakebook.accounts.downloads.open(ada.id)).content);
  expect((await importArchive(site, ada, [download])).skipped.already).toBe(FAMILY.length);
  expect(await messages()).toHaveLength(FAMILY.length);
});

test('what was imported before there was a list is one entry, and keeps what a later import also brought', async () => {
  const { site, ada, imports, undo, messages, keys } = await setUp();
  const { store } = site.fakebook.system;
  const archive = (...words) =>
    zipOf({
      'posts/your_posts_1.json': words.map((post) => ({ timestamp: 1e9 + post.length, data: [{ post }] })),
      'friends/friends.json': { friends: words.map((name) => ({ name })) },
      'messages/inbox/ben_1234567/message_1.json': {
        messages: words
          .map((content) => ({ sender_name: 'Ben', timestamp_ms: 1e12 + content.length, content }))
          .reverse(),
      },
    });
  const held = async () => [
    (await imports.status(ada.id)).postCount,
    (await store.redis.smembers(importKeys(store, ada.id).friends)).sort(),
    textsOf(await messages()),
  ];
  await importArchive(site, ada, archive('old', 'both'));
  await store.redis.del(importKeys(store, ada.id).runs, importKeys(store, ada.id).sources);
  await importArchive(site, ada, archive('both', 'later'));
  const { runs } = await imports.status(ada.id);
  expect(runs).toMatchObject([
    { kind: 'facebook', report: { counts: { post: 1 } } },
    { kind: 'earlier', report: { counts: { post: 2 } } },
  ]);

  await undo('earlier');
  expect(await held()).toEqual([2, ['both', 'later'], ['both', 'later']]);
  await importArchive(site, ada, archive('old', 'both'));
  await undo(runs[0].id);
  expect(await held()).toEqual([2, ['both', 'old'], ['old', 'both']]);
  await expect(imports.undo(ada.id, runs[0].id)).rejects.toMatchObject({ name: 'NotFound' });
  await undo((await imports.status(ada.id)).runs[0].id);
  expect(await keys()).toEqual([]);
});
