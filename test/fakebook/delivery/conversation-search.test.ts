import { expect, test } from 'vitest';
import { newFolder } from '../../support/backups.ts';
import { everyPage, openNetwork } from '../../support/fakebook.ts';
import { importConversation } from '../../support/imported.ts';

async function openSearch() {
  const network = await openNetwork({ dataDir: newFolder(), deletionGraceDays: 0 });
  const { fakebook, redis, keysLike } = network;
  const found = (kind) => async (viewer, query, filters?) =>
    (await everyPage((cursor) => fakebook.search[kind].find(viewer, query, cursor, filters))).map(
      ({ text }) => text,
    );
  async function indexed() {
    const keys = [...(await keysLike('words*')), ...(await keysLike('shelf:comments'))];
    const indexes = keys.filter((key) => !key.endsWith(':names:words'));
    return (await Promise.all(indexes.map((key) => redis.zrange(key, '0', '-1')))).join();
  }
  const [ada, ben, cy] = await network.friends('Ada', 'Ben', 'Cy');
  return { ...network, ada, ben, cy, indexed, comments: found('comments'), messages: found('messages') };
}

test('comments follow their post to a new audience, and their words go when they or it do', async () => {
  const { fakebook, member, ada, ben, comments, indexed, settle } = await openSearch();
  const stan = await member('Stan');
  const post = await fakebook.posts.publish(ada, { text: 'Hello' });
  const { id } = await fakebook.comments.add(ben, post.id, {
    text: '*Sunflowers* _#fête_',
    format: 'marked',
  });
  await fakebook.comments.add(ada, post.id, { text: 'Tulips', parentId: id });
  expect(await comments(ada, 'sunflower #fete')).toHaveLength(1);
  expect(await comments(stan, 'tulips')).toEqual([]);

  await fakebook.posts.edit(ada, post.id, { audience: 'members' });
  expect(await comments(stan, 'tulips')).toEqual(['Tulips']);
  await fakebook.safety.blocks.block(stan, ben);
  expect(await comments(stan, 'sunflower')).toEqual([]);

  await fakebook.posts.trash.put(ada, post.id);
  expect(await comments(stan, 'tulips')).toEqual([]);
  await fakebook.posts.trash.restore(ada, post.id);
  expect(await comments(stan, 'tulips')).toEqual(['Tulips']);

  await fakebook.comments.edit(ben, post.id, id, 'Roses');
  expect(await comments(ada, 'roses')).toEqual(['Roses']);
  expect(await indexed()).not.toContain('sunflower');
  await fakebook.comments.delete(ben, post.id, id);
  expect(await indexed()).not.toContain('roses');
  await fakebook.posts.delete(ada, post.id);
  await settle();
  expect(await indexed()).toBe('');
});

test('in a chat of several, a member finds only what was said while they were in it, by those they can see', async () => {
  const { fakebook, ada, ben, cy, messages, indexed } = await openSearch();
  const { groupChats } = fakebook.messages;
  const id = await groupChats.start(ada, { name: 'Party', memberIds: [ben] });
  for (let n = 0; n < 70; n++) await fakebook.messages.send(ada, id, { text: `surprise ${n}` });
  await groupChats.add(ada, id, [cy]);
  expect(await fakebook.search.messages.find(cy, 'surprise')).toEqual({ items: [] });
  expect(await messages(ben, 'surprise')).toEqual(Array.from({ length: 70 }, (_, n) => `surprise ${69 - n}`));

  await fakebook.messages.send(ben, id, { text: 'cake' });
  expect(await messages(cy, 'cake')).toEqual(['cake']);
  expect(await messages(cy, 'cake', { authorId: ada })).toEqual([]);
  await fakebook.safety.blocks.block(ben, cy);
  expect(await messages(cy, 'cake')).toEqual([]);
  await groupChats.leave(ada, id);
  expect(await messages(ada, 'cake')).toEqual([]);
  for (const member of [ben, cy]) await groupChats.leave(member, id);
  expect(await indexed()).toBe('');
});

test('an edited or deleted message leaves search, and so does all that an erased member wrote or imported', async () => {
  const { fakebook, ada, ben, messages, indexed, settle } = await openSearch();
  const id = await fakebook.messages.sendTo(ben, ada, { text: 'apples' });
  await fakebook.messages.send(ben, id, { text: 'pears' });
  await fakebook.messages.edit(ben, id, 1, { text: 'plums' });
  await fakebook.messages.delete(ben, id, 2);
  expect(await messages(ada, 'plums')).toEqual(['plums']);
  expect(await indexed()).not.toMatch(/apples|pears/);

  const post = await fakebook.posts.publish(ada, { text: 'Hello' });
  await fakebook.comments.add(ben, post.id, { text: 'cherries' });
  await importConversation(fakebook, ben, ['quinces']);
  expect([await messages(ben, 'quinces'), await messages(ada, 'quinces')]).toEqual([['quinces'], []]);
  await fakebook.accounts.deletion.leave(ben);
  expect(await messages(ada, 'plums')).toEqual([]);
  await settle();
  await expect.poll(indexed).not.toMatch(/plums|cherries|quinces/);
});

test('an index that lists too much shows nothing more', async () => {
  const { fakebook, redis, keys, ada, ben, cy, comments, messages } = await openSearch();
  const post = await fakebook.posts.publish(ada, { text: 'Diary', audience: 'me' });
  const comment = await fakebook.comments.add(ada, post.id, { text: 'secret' });
  const id = await fakebook.messages.sendTo(ada, ben, { text: 'hello' });
  await redis.zadd(keys.sharedShelf('comments'), 0, `1,${comment.id},${ada},${post.id} secret \n`);
  await redis.zadd(keys.messageWords(id), 0, `1,1,${ada},1 secret \n`);
  expect([await comments(cy, 'secret'), await messages(ben, 'secret')]).toEqual([[], []]);
});

test('the check reports lost indexes, and a rebuild or an upgrade makes them again', async () => {
  const { fakebook, redis, keys, keysLike, ada, ben, comments, messages } = await openSearch();
  const post = await fakebook.posts.publish(ada, { text: 'Hello' });
  await fakebook.comments.add(ben, post.id, { text: 'jam' });
  await fakebook.messages.sendTo(ada, ben, { text: 'jam today' });
  await importConversation(fakebook, ada, Array(600).fill('jam yesterday'));
  const upgrade = () => redis.set(keys.format, 3).then(() => fakebook.admin.backups.upgrade());

  for (const mend of [() => fakebook.rebuild(), upgrade]) {
    const lost = [
      keys.words(ada, 'friends:comments'),
      keys.messageWords(1),
      ...(await keysLike('imports:words:*')),
    ];
    for (const key of lost) await redis.del(key);
    expect((await fakebook.check()).filter((finding) => /search/i.test(finding))).toHaveLength(3);
    await mend();
    expect((await fakebook.check()).filter((finding) => /search/i.test(finding))).toEqual([]);
    expect(await comments(ada, 'jam')).toEqual(['jam']);
    expect(await messages(ada, 'jam')).toHaveLength(601);
  }
});
