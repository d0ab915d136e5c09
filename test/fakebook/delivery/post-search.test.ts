import { expect, test } from 'vitest';
import { everyPage, openNetwork } from '../../support/fakebook.ts';

const found = async ({ search }, viewer, query) =>
  (await everyPage((cursor) => search.posts.find(viewer, query, cursor))).map((post) => post.text);

test.each([
  ['Fête de l’école', ['fete', 'ECOLE fête', "l'école"], ['ete', 'fete foraine']],
  ['Sunflowers, at last!', ['sunflower', 'last sun', 'at'], ['la', 'flowers']],
  ['今天天气很好，我们去北京大学', ['天气', '北京', '大学 今天', '好'], ['上海', '北京 上海']],
  ['明日は東京タワーに行きます', ['東京', 'タワー'], ['大阪']],
  ['วันนี้อากาศดีมาก', ['อากาศ'], ['ฝน']],
  ['학교에서 만나요', ['학교'], ['회사']],
  ['See you (#Fête) 🎉', ['#fete', 'fete', '🎉'], ['#fet', '#see']],
  ['Donaudampfschifffahrtsgesellschaft', ['donaudampfschifffahrt'], ['donaudampfschifffahrtskapitän']],
])('%s is found by %j and not by %j', async (text, hits, misses) => {
  const { fakebook, member } = await openNetwork();
  const ada = await member('Ada');
  await fakebook.posts.publish(ada, { text });
  for (const query of hits) expect(await found(fakebook, ada, query), query).toEqual([text]);
  for (const query of [...misses, '*', '[', '']) expect(await found(fakebook, ada, query), query).toEqual([]);
});

test('search finds exactly what each member may see, through edits and deletions', async () => {
  const { fakebook, friends, member, keysLike, settle } = await openNetwork();
  const [[ada, ben], stan] = [await friends('Ada', 'Ben'), await member('Stan')];
  const ids = [];
  for (const audience of ['me', 'friends', 'members']) {
    ids.push((await fakebook.posts.publish(ada, { text: `picnic ${audience}`, audience })).id);
  }
  const counts = () =>
    Promise.all([ada, ben, stan].map(async (who) => (await found(fakebook, who, 'picnic')).length));
  expect(await counts()).toEqual([3, 2, 1]);
  await fakebook.posts.edit(ada, ids[0], { audience: 'members' });
  await fakebook.posts.edit(ada, ids[1], { text: 'barbecue' });
  expect(await counts()).toEqual([2, 2, 2]);

  const indexes = async () => (await keysLike(':words*')).filter((key) => !key.endsWith(':names:words'));
  expect(await indexes()).toHaveLength(2);
  for (const id of ids) await fakebook.posts.delete(ada, id);
  await settle();
  expect(await indexes()).toEqual([]);
});

test('a very common word pages through all its posts, newest first', async () => {
  const { fakebook, member } = await openNetwork();
  const ada = await member('Ada');
  const drafts = Array.from({ length: 2100 }, (_, n) => ({
    authorId: ada,
    audience: 'members',
    text: `${n % 2 ? 'walk' : 'walking'} ${n % 700 === 0 ? 'rare' : ''} n${n}`,
    publishedAt: 1_700_000_000_000 + Math.floor(n / 3),
  }));
  await fakebook.system.loader.posts(drafts);
  await fakebook.rebuild();
  const wall = await everyPage((cursor) => fakebook.feeds.wall(ada, ada, cursor));
  expect(await found(fakebook, ada, 'walk')).toEqual(wall.map((post) => post.text));
  expect(await found(fakebook, ada, 'walk rare')).toHaveLength(3);
});
