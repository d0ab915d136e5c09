import { expect, test } from 'vitest';
import { isWhatsApp } from '../../../../src/fakebook/operations/imports/formats/whatsapp/whatsapp.ts';
import { zipOf } from '../../../support/archives.ts';
import { chatText, chatZip } from '../../../support/whatsapp.ts';
import { read, summaryOf, withUpload } from './reading.ts';

const bytes = Buffer.from('content');
const HELLO = '14/03/2024, 21:05 - Ada: hello';
const sent = (name: string, text?: string) => ({
  at: '2024-03-14T21:05',
  from: 'Ada',
  text,
  file: { name, bytes },
});
const zip = async (name: string, files: Record<string, string>) => ({
  name,
  bytes: await zipOf(
    Object.fromEntries(Object.entries(files).map(([path, text]) => [path, Buffer.from(text)])),
  ),
});

test.each(['ios', 'android'] as const)(
  'a zip from %s is described, and its files are found',
  async (phone) => {
    const upload = await chatZip(
      [
        { at: '2024-03-13T08:00', text: 'Ada created the group' },
        sent('IMG-20240314-WA0001.jpg', 'The cake'),
        ...['VID-20240314-WA0002.mp4', 'PTT-20240314-WA0003.opus', 'Notes (2).txt'].map((name) => sent(name)),
        { at: '2024-03-15T09:30', from: 'Bo', text: 'Lovely' },
      ],
      { phone, name: 'The Øvergaards' },
    );
    expect(await summaryOf(upload)).toEqual({
      name: 'The Øvergaards',
      senders: [
        { name: 'Ada', count: 4 },
        { name: 'Bo', count: 1 },
      ],
      first: '2024-03-13T08:00',
      last: '2024-03-15T09:30',
      counts: { message: 6, photo: 1, video: 1, file: 2, omitted: 0 },
      dateOrder: 'day-first',
    });
    const { messages, tally } = await read(upload);
    expect(messages[1]).toMatchObject({ text: 'The cake', attachments: [{ kind: 'photo' }] });
    expect(messages[4].attachments).toMatchObject([{ kind: 'file', name: 'Notes (2).txt' }]);
    expect(tally.skipped).toEqual({});
  },
);

test('a document on iOS loses its number and its page count', async () => {
  const line =
    '[14/03/2024, 21:05:09] Ada: Menu.pdf • \u200e2 pages \u200e< pièce jointe : 00000007-Menu.pdf >';
  const { messages } = await read(
    await zip('a.zip', { 'Chat/_chat.txt': line, 'Chat/00000007-Menu.pdf': 'x' }),
  );
  expect(messages).toMatchObject([{ text: '', attachments: [{ name: 'Menu.pdf' }] }]);
});

test('a chat that was sent as an attachment is not taken for the chat', async () => {
  const { messages } = await read(
    await zip('WhatsApp Chat with Family (1).zip', {
      'WhatsApp Chat with Bo.txt': `${HELLO}\n`.repeat(9),
      'WhatsApp Chat with Family.txt': '14/03/2024, 21:05 - Ada: WhatsApp Chat with Bo.txt (file attached)',
    }),
  );
  expect(messages).toMatchObject([{ attachments: [{ name: 'WhatsApp Chat with Bo.txt' }] }]);
});

test('no message can attach the chat’s own text', async () => {
  const { messages } = await read(
    await zip('a.zip', { '_chat.txt': '[14/03/2024, 21:05:09] Ada: <attached: _chat.txt>' }),
  );
  expect(messages).toMatchObject([{ attachments: [] }]);
});

test.each([
  'WhatsApp Chat with Tea with Gran (1).txt',
  'WhatsApp-Chat mit Tea with Gran.txt',
  'Conversa do WhatsApp com Tea with Gran.txt',
  'Чат WhatsApp с Tea with Gran.txt',
  'Tea with Gran ile WhatsApp Sohbeti.txt',
  'WhatsApp_Chat_-_Tea_with_Gran.txt',
])('%s is the chat “Tea with Gran”', async (name) => {
  expect((await read({ name, bytes: Buffer.from(HELLO) })).conversation.title).toBe('Tea with Gran');
});

test('a renamed file goes by the name in its first notice, or by its people', async () => {
  const chat = [{ at: '2024-03-14T21:00', text: 'This chat is encrypted.' }, sent('a.jpg')];
  const named = await read(await chatZip(chat));
  expect((await read(chatText(chat, { phone: 'ios' }))).conversation).toEqual(named.conversation);
  expect((await read(chatText(chat))).conversation.title).toBe('Ada');
});

test('other text is no chat, nor is an archive with one deep inside', async () => {
  const isChat = (upload) => withUpload(upload, ({ archive }) => isWhatsApp(archive));
  expect(await isChat(HELLO)).toBe(true);
  expect(await isChat('Shopping\n14/03/2024 eggs')).toBe(false);
  expect(await isChat('')).toBe(false);
  expect(await isChat(await zip('facebook.zip', { 'messages/inbox/bo/files/chat.txt': HELLO }))).toBe(false);
});

const utf16 = (text: string) => Buffer.from(text, 'utf16le');

test.each([
  ['a byte order mark', (text) => `\ufeff${text}`],
  ['line feeds', (text) => text.replaceAll('\r\n', '\n')],
  ['Windows line ends', (text) => text.replace(/\r?\n/g, '\r\n')],
  ['carriage returns', (text) => text.replace(/\r?\n/g, '\r')],
  ['UTF-16', (text) => utf16(`\ufeff${text}`)],
  ['UTF-16 with no mark', utf16],
  ['big-endian UTF-16', (text) => utf16(text).swap16()],
  ['a Western code page', (text) => Buffer.from(text.replace(/[\u0100-\uffff]/g, '?'), 'latin1')],
])('a long chat saved again with %s reads the same', async (_, save) => {
  const said = Array.from({ length: 2000 }, (_, turn) => ({
    at: '2024-03-14T21:05',
    from: 'Zoë',
    text: `Grüße\n${turn}`,
  }));
  const chat = [sent('a.jpg', 'Café'), { at: '2024-03-14T21:05', text: 'Zoë joined' }, ...said];
  const text = chatText(chat, { phone: 'ios', locale: 'en-US', withMedia: false });
  expect((await read(save(text))).messages).toEqual((await read(text)).messages);
});

test('a file cut in the middle of a character is still UTF-8', async () => {
  const { messages } = await read(Buffer.from(`${HELLO} Zoë 🎂`).subarray(0, -1));
  expect(messages[0].text).toBe('hello Zoë \ufffd');
});
