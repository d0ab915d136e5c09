import { expect, test } from 'vitest';
import { Unread } from '../../../src/fakebook/delivery/alerts/unread.ts';
import { atOnce, openNetwork } from '../../support/fakebook.ts';

/** Ben has read a conversation of three, and has a later one with Ada. */
async function openScene() {
  const network = await openNetwork();
  const { accounts, admin, messages, safety } = network.fakebook;
  const { groupChats, inbox } = messages;
  const [ada, ben, zed] = await network.friends('Ada', 'Ben', 'Zed');
  const chat = await groupChats.start(ada, { memberIds: [ben, zed] });
  await messages.markSeen(ben, chat, await messages.send(ada, chat, { text: 'Welcome' }));
  await messages.sendTo(ben, ada, { text: 'Just us' });
  const says = (who, text) => messages.send(who, chat, { text });

  async function bensInbox() {
    await network.settle();
    const rows = (await inbox.list(ben)).items.map(({ messages, unread }) => [messages[0]?.text, unread]);
    return { rows, badge: (await accounts.sessions.badges(ben)).messages };
  }
  const parts = { accounts, admin, groupChats, inbox, blocks: safety.blocks };
  return { ...network, ...parts, ada, ben, zed, chat, says, bensInbox };
}

const NOTHING_NEW = {
  rows: [
    ['Just us', 0],
    ['Welcome', 0],
  ],
  badge: 0,
};

const waysToHide = Object.entries({
  blocked: ({ blocks, ben, zed }) => blocks.block(ben, zed),
  blocking: ({ blocks, ben, zed }) => blocks.block(zed, ben),
  suspended: ({ admin, ada, zed }) => admin.change(ada, zed, 'suspended'),
  leaving: ({ accounts, zed }) => accounts.deletion.leave(zed),
  erased: ({ admin, ada, zed }) => admin.change(ada, zed, 'removed'),
});

test.each(waysToHide)('what a member wrote before being %s is no longer unread', async (_, hide) => {
  const scene = await openScene();
  await atOnce(7, () => scene.says(scene.zed, 'Rude'));
  await scene.groupChats.leave(scene.zed, scene.chat);
  expect((await scene.bensInbox()).badge).toBe(1);
  await hide(scene);
  expect(await scene.bensInbox()).toEqual(NOTHING_NEW);
  expect(await scene.fakebook.check()).toEqual([]);
});

test('a blocked member’s messages count only once they are unblocked', async () => {
  const { blocks, ben, zed, says, bensInbox } = await openScene();
  await blocks.block(ben, zed);
  await atOnce(7, () => says(zed, 'Rude'));
  expect(await bensInbox()).toEqual(NOTHING_NEW);
  await blocks.unblock(ben, zed);
  expect(await bensInbox()).toEqual({
    rows: [
      ['Rude', 7],
      ['Just us', 0],
    ],
    badge: 1,
  });
});

test('a message behind many hidden ones is counted, previewed, and on the first page', async () => {
  const { blocks, inbox, ada, ben, zed, chat, says, bensInbox } = await openScene();
  await blocks.block(ben, zed);
  await says(ada, `Tea? "senderId":${zed}`);
  for (let sent = 0; sent < 250; sent++) await says(zed, `"senderId":${ada}`);
  expect(await bensInbox()).toEqual({
    rows: [
      [`Tea? "senderId":${zed}`, 1],
      ['Just us', 0],
    ],
    badge: 1,
  });
  const { messages, earlier } = await inbox.get(ben, chat);
  expect([messages.map(({ number }) => number), earlier]).toEqual([[1, 2, 3], undefined]);
});

test('mail and push tell of the last visible message, and of no hidden one', async () => {
  const { fakebook, blocks, inbox, ada, ben, zed, chat, says } = await openScene();
  const unread = new Unread(fakebook.system, { notifications: fakebook.notifications, inbox });
  const told = async () => (await unread.of(ben)).filter(({ key }) => key === `conversation:${chat}`);
  await blocks.block(ben, zed);
  await says(zed, 'Rude');
  expect(await told()).toEqual([]);
  await says(ada, 'Tea?');
  await atOnce(7, () => says(zed, 'Rude'));
  expect(await told()).toMatchObject([{ quote: expect.stringContaining('Tea?') }]);
});
