import { expect, test } from 'vitest';
import { media, read, TIME } from '../../../support/meta.ts';

const AT = TIME * 1000;
const message = (fields, after = 0) => ({ sender_name: 'Bo', timestamp_ms: AT + after, ...fields });
const THREAD = 'messages/inbox/bo_1234567';

test('a message with no words is the thing itself, or a line in its place', async () => {
  const contents = [
    { audio_files: [media('a.aac')] },
    { videos: [media('b.mp4')] },
    { files: [media('c.pdf')] },
    { sticker: media('d.png') },
    { call_duration: 65 },
    { call_duration: 0 },
    { share: { share_text: 'A recipe' } },
    { photos: [media('gone.jpg')] },
  ];
  const { messages, skipped } = await read({
    [`${THREAD}/message_1.json`]: { messages: contents.map(message).reverse() },
  });
  expect(messages).toMatchObject([
    ...['a.aac', 'b.mp4', 'c.pdf'].map((name) => ({ files: [name] })),
    ...['Sticker', 'Call (2 min)', 'Missed call', 'A recipe'].map((text) => ({ text })),
    { omitted: true },
  ]);
  expect(skipped).toEqual({ missingPhoto: 1 });
});

test('messages of one moment stay in order, also from one file to the next, and spam is left out', async () => {
  const thread = (...texts) => ({ messages: texts.map((content) => message({ content })) });
  const { messages, skipped } = await read({
    [`${THREAD}/message_1.json`]: thread('five', 'four', 'three'),
    [`${THREAD}/message_2.json`]: thread('two', 'one'),
    'messages/filtered_threads/prince_7654321/message_1.json': thread('Send money'),
  });
  expect(messages.map(({ text }) => text)).toEqual(['one', 'two', 'three', 'four', 'five']);
  expect(skipped).toEqual({ spam: 1 });
});

test('a file that is cut short gives the messages before the cut', async () => {
  const cut = JSON.stringify({ messages: [message({ content: 'Hi' }), message({ content: 'Lost' })] }).slice(
    0,
    -9,
  );
  expect(await read({ [`${THREAD}/message_1.json`]: Buffer.from(cut) })).toMatchObject({
    messages: [{ text: 'Hi' }],
    skipped: { damagedFile: 1 },
  });
});

test('messages keep the fingerprints that the first importer gave them', async () => {
  const messages = [
    message({ share: { link: 'https://example.com/', share_text: 'Soup' } }),
    message({ sticker: media('d.png') }),
    message({ share: { link: 'https://example.com/b' } }),
  ];
  expect((await read({ [`${THREAD}/message_1.json`]: { messages } })).items).toMatchObject([
    { key: '08b09071389ffcca8ee7e61b' },
    { text: 'Sticker' },
    { key: 'f72d9b97d37b1c8f26649f71' },
    { key: 'c223c43c9aa1bcdb7600667c' },
  ]);
});

const encrypted = (threadName) => ({
  participants: ['Ada Lovelace', 'Zoë'],
  threadName,
  messages: [
    { senderName: 'Zoë', text: 'Hé 😀', timestamp: AT, media: [{ uri: './media/0a.jpeg' }] },
    { senderName: 'Ada Lovelace', text: '', timestamp: AT, media: [{ uri: './media/0b.ogg' }] },
    { senderName: 'Zoë', text: 'Oops', timestamp: AT + 1, isUnsent: true },
  ],
});

test('encrypted chats are read, with the member’s own messages known by the chat’s name', async () => {
  const { kind, items, skipped } = await read({ 'Zoë_3.json': encrypted('Zoë_3') });
  expect(kind).toBe('messenger');
  expect(items).toMatchObject([
    { from: 'Zoë', isMine: false, text: 'Hé 😀', at: AT, attachments: [{ kind: 'photo' }] },
    { isMine: true, attachments: [{ kind: 'file' }] },
    { kind: 'conversation', title: 'Zoë' },
  ]);
  expect(skipped).toEqual({ unsent: 1 });
});

test.each(['utf8', 'utf16le'])(
  'an encrypted chat is the same under another number, saved as %s',
  async (encoding) => {
    const text = `\ufeff${JSON.stringify(encrypted('Zoë_7'), null, 2).replaceAll('\n', '\r\n')}`;
    const keysIn = async (files) => (await read(files)).items.map(({ key, text }) => [key, text]);
    expect(await keysIn({ 'messages/Zoë_7.json': Buffer.from(text, encoding) })).toEqual(
      await keysIn({ 'Zoë_3.json': encrypted('Zoë_3') }),
    );
  },
);

test('an encrypted chat that cannot be read is named, with the cause', async () => {
  const files = { 'Bo_3.json': Buffer.from(JSON.stringify({ threadName: 'Zoë_3' }), 'latin1') };
  await expect(read(files)).rejects.toThrow(/bo_3.json is not in UTF-8/i);
});
