import { expect, test } from 'vitest';
import { Forbidden, NotFound } from '../../../src/fakebook/model/errors.ts';
import { atOnce, openNetwork } from '../../support/fakebook.ts';

test('a newcomer reads from when they were added, and a leaver reads nothing', async () => {
  const { fakebook, friends } = await openNetwork();
  const { messages } = fakebook;
  const { groupChats, inbox } = fakebook.messages;
  const { sessions } = fakebook.accounts;
  const [ada, ben, cy] = await friends('Ada', 'Ben', 'Cy');
  const [id, again] = await atOnce(2, () =>
    groupChats.start(ada, { name: 'Us', memberIds: [ben], submission: 'once' }),
  );
  expect(again).toBe(id);
  await messages.send(ben, id, { text: 'Before' });
  await expect(groupChats.add(ben, id, [cy])).rejects.toThrow(Forbidden);
  await groupChats.add(ada, id, [cy]);
  await messages.send(ada, id, { text: 'After' });
  await groupChats.leave(ben, id);

  const read = async (who) => (await inbox.get(who, id)).messages.map(({ change, text }) => change ?? text);
  expect(await read(ada)).toEqual(['started', 'Before', 'added', 'After', 'left']);
  expect(await read(cy)).toEqual(['added', 'After', 'left']);
  await expect(read(ben)).rejects.toThrow(NotFound);
  expect([(await inbox.list(ben)).items, (await sessions.badges(ben)).messages]).toEqual([[], 0]);
  expect(await fakebook.check()).toEqual([]);
});

test('nobody can be added to a conversation of two', async () => {
  const { fakebook, friends } = await openNetwork();
  const [ada, ben, cy] = await friends('Ada', 'Ben', 'Cy');
  const id = await fakebook.messages.sendTo(ada, ben, { text: 'Between us' });
  await expect(fakebook.messages.groupChats.add(ada, id, [cy])).rejects.toThrow(Forbidden);
});

test('a download leaves out a name that someone blocked gave to a conversation', async () => {
  const { fakebook, friends } = await openNetwork();
  const [ada, ben, cy] = await friends('Ada', 'Ben', 'Cy');
  const id = await fakebook.messages.groupChats.start(ada, { memberIds: [ben, cy] });
  await fakebook.messages.send(ada, id, { text: 'Hello' });
  await fakebook.messages.groupChats.rename(ben, id, 'Rude name');
  await fakebook.messages.groupChats.leave(ben, id);
  const download = () => fakebook.system.upkeep.find(({ name }) => name === 'conversations').export(ada);
  expect(await download()).toMatchObject({ conversations: [{ title: 'Rude name' }] });
  await fakebook.safety.blocks.block(ada, ben);
  expect(await download()).toMatchObject({ conversations: [{ title: 'Cy' }] });
});

test('a conversation keeps nothing of an erased member, and no name once all have left', async () => {
  const { fakebook, friends, settle, redis, keys } = await openNetwork();
  const { groupChats } = fakebook.messages;
  const [ada, ben] = await friends('Ada', 'Ben');
  const his = await groupChats.start(ben, { name: 'His', memberIds: [ada] });
  const hers = await groupChats.start(ben, { name: 'His too', memberIds: [ada] });
  await groupChats.rename(ada, hers, 'Hers');
  await fakebook.safety.mutes.muteConversation(ben, his, true);
  await fakebook.admin.change(ada, ben, 'removed');
  await settle();
  const fieldsOf = async (id) => (await redis.hkeys(keys.conversation(id))).sort();
  expect(await fieldsOf(his)).toEqual(['kind', 'lastNumber']);
  expect((await fakebook.messages.inbox.get(ada, hers)).name).toBe('Hers');

  await groupChats.leave(ada, hers);
  expect(await fieldsOf(hers)).toEqual(['kind', 'lastNumber']);
});
