import { expect, test } from 'vitest';
import { apiFor } from '../../support/api.ts';
import { PDF } from '../../support/attachments.ts';
import { samplePhoto } from '../../support/images.ts';
import { openSite } from '../../support/site.ts';

async function talking() {
  const site = await openSite();
  const [ada, ben] = await site.friends('Ada', 'Ben');
  const [adas, bens] = [await apiFor(site, ada), await apiFor(site, ben)];
  const { body } = await adas.post(`/members/${ben.id}/messages`, { text: 'Lunch on Sunday?' });
  return { site, ada, ben, adas, bens, id: body.id, path: `/conversations/${body.id}` };
}

test('a message is unread until it is marked as seen, however often it is fetched', async () => {
  const { adas, bens, path } = await talking();
  await bens.get(`${path}/messages`);
  expect(await bens.all('/conversations')).toMatchObject([
    {
      kind: 'direct',
      others: [{ name: expect.stringContaining('Ada') }],
      unreadCount: 1,
      lastMessage: { text: 'Lunch on Sunday?' },
    },
  ]);
  await bens.post(`${path}/seen`);
  expect((await bens.get(path)).body.unreadCount).toBe(0);
  expect((await adas.get(`${path}/messages/1`)).body.seenBy).toHaveLength(1);
});

test('a reply quotes a message as it is edited, and loses the quote when that is deleted', async () => {
  const { ben, adas, bens, path } = await talking();
  const reply = await bens.post(`${path}/messages`, { text: 'Yes', replyTo: '1' });
  const quote = async () => (await bens.get(`${path}/messages/${reply.body.id}`)).body.replyTo?.text;
  const loved = await bens.put(`${path}/messages/1/reaction`, { reaction: 'love' });
  expect(loved.body.reactions).toMatchObject([{ member: { id: String(ben.id) }, reaction: 'love' }]);
  expect((await bens.delete(`${path}/messages/1/reaction`)).body.reactions).toEqual([]);

  await adas.patch(`${path}/messages/1`, { text: 'Lunch on Monday?' });
  expect(await quote()).toBe('Lunch on Monday?');
  await adas.delete(`${path}/messages/1`);
  expect(await quote()).toBeUndefined();
  expect(await bens.all(`${path}/messages`)).toMatchObject([{ text: 'Yes' }, { text: '', isDeleted: true }]);
});

test('attachments are fetched by token, and a photo’s own name and original stay with its sender', async () => {
  const { adas, bens, id, path } = await talking();
  const photo = await samplePhoto({ width: 60, height: 40 });
  const sent = await adas.upload(
    `${path}/messages`,
    [
      ['at-home.jpg', photo],
      ['menu.pdf', PDF],
    ],
    { text: 'Look' },
  );
  const { body, source } = await bens.get(`${path}/messages/${sent.body.id}`);
  const [picture, file] = body.attachments;
  expect(source).not.toContain('at-home');
  expect((await bens.get(picture.url)).type).toBe('image/webp');
  expect((await bens.get(file.url, { Range: 'bytes=0-3' })).source).toBe('%PDF');
  const original = `/media/conversation/${id}/${picture.id}/original`;
  expect((await adas.get(original)).body).toEqual(photo);
  expect((await bens.get(original)).status).toBe(404);

  const edited = await adas.patch(`${path}/messages/${body.id}`, { removeAttachments: [picture.id] });
  expect(edited.body).toMatchObject({ text: 'Look', attachments: [{ name: 'menu.pdf' }] });
  expect((await bens.get(picture.url)).status).toBe(404);
});

test('a group chat pages back to its start, and a repeated request sends once', async () => {
  const { site, ada, ben, adas, bens } = await talking();
  const { body: chat } = await adas.post('/conversations', { name: 'Plans', members: [String(ben.id)] });
  const path = `/conversations/${chat.id}/messages`;
  const texts = Array.from({ length: 45 }, (_, index) => `Idea ${index}`);
  for (const text of texts) await site.fakebook.messages.send(ada.id, Number(chat.id), { text });
  for (const _ of [1, 2]) await adas.post(path, { text: 'Done' }, { 'Idempotency-Key': 'last' });
  const messages = await bens.all(path);
  expect(messages.map(({ text }) => text).reverse()).toEqual(['Plans', ...texts, 'Done']);
  expect(messages.at(-1).change).toBe('started');
});

test('the stream tells of a message, and ends when its token is revoked', async () => {
  const { site, ben, adas, bens, id, path } = await talking();
  const reader = (await bens.get('/live')).stream.pipeThrough(new TextDecoderStream()).getReader();
  let heard = '';
  async function hear(event) {
    while (!heard.includes(`data: ${JSON.stringify(event)}\n\n`)) {
      const { value, done } = await reader.read();
      expect(done, heard).toBe(false);
      heard += value;
    }
  }
  await hear({ kind: 'ready' });
  await adas.post(`${path}/messages`, { text: 'Are you there?' });
  await hear({ kind: 'conversation', conversationId: id });
  await site.fakebook.accounts.tokens.revokeAll(ben.id);
  await hear({ kind: 'end' });
  expect((await reader.read()).done).toBe(true);
});
