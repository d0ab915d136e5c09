import { expect, test } from 'vitest';
import { NotFound } from '../../../src/fakebook/model/errors.ts';
import { atOnce, openNetwork } from '../../support/fakebook.ts';

test('two members who first write at the same moment share one conversation', async () => {
  const { fakebook, members } = await openNetwork();
  const pair = await members('Ada', 'Ben');
  const ids = await atOnce(10, (n) =>
    fakebook.messages.sendTo(pair[n % 2], pair[1 - (n % 2)], { text: `${n}` }),
  );
  expect(new Set(ids).size).toBe(1);
  expect((await fakebook.messages.inbox.get(pair[0], ids[0])).messages).toHaveLength(10);
  expect(await fakebook.check()).toEqual([]);
});

test('a form sent several times makes one message, and the same words in a new form make another', async () => {
  const { fakebook, members } = await openNetwork();
  const [ada, ben] = await members('Ada', 'Ben');
  await atOnce(5, () => fakebook.messages.sendTo(ada, ben, { text: 'Yes', submission: 'first' }));
  const id = await fakebook.messages.sendTo(ada, ben, { text: 'Yes', submission: 'second' });
  expect((await fakebook.messages.inbox.get(ben, id)).unread).toBe(2);
});

test('a message that arrives while the conversation is being read stays unread', async () => {
  const { fakebook, members } = await openNetwork();
  const [ada, ben] = await members('Ada', 'Ben');
  const id = await fakebook.messages.sendTo(ada, ben, { text: 'One' });
  const { lastNumber } = await fakebook.messages.inbox.get(ben, id);
  await fakebook.messages.send(ada, id, { text: 'Two' });
  await fakebook.messages.markSeen(ben, id, lastNumber);
  expect((await fakebook.messages.inbox.get(ben, id)).unread).toBe(1);
  expect((await fakebook.accounts.sessions.badges(ben)).messages).toBe(1);
});

test('a long conversation pages back to its first message', async () => {
  const { fakebook, members } = await openNetwork();
  const [ada, ben] = await members('Ada', 'Ben');
  const texts = Array.from({ length: 45 }, (_, n) => String(n));
  for (const text of texts) await fakebook.messages.sendTo(ada, ben, { text });
  const id = await fakebook.messages.inbox.directWith(ben, ada);
  const last = await fakebook.messages.inbox.get(ben, id);
  const first = await fakebook.messages.inbox.get(ben, id, last.earlier);
  expect([...first.messages, ...last.messages].map(({ text }) => text)).toEqual(texts);
  expect(first.earlier).toBeUndefined();
});

test('an outsider can neither read nor write to a conversation', async () => {
  const { fakebook, members } = await openNetwork();
  const [ada, ben, cy] = await members('Ada', 'Ben', 'Cy');
  const id = await fakebook.messages.sendTo(ada, ben, { text: 'Secret' });
  await fakebook.messages.markSeen(cy, id, 1);
  await expect(fakebook.messages.inbox.get(cy, id)).rejects.toThrow(NotFound);
  await expect(fakebook.messages.send(cy, id, { text: 'Hi' })).rejects.toThrow(NotFound);
  expect((await fakebook.messages.inbox.list(cy)).items).toEqual([]);
});
