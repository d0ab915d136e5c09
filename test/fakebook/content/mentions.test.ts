import { expect, test } from 'vitest';
import { toHtml } from '../../../src/platform/text/html.ts';
import { openNetwork } from '../../support/fakebook.ts';

test.each([
  ['Hi @José García!', ['José García']],
  ['Hi @jose garcia’s dog', ['jose garcia']],
  ["(@José's)", ['José']],
  ['@李明你好', ['李明']],
  ['@Josélito, me@José.org, https://example.org/@José', []],
])('%s mentions %j', async (text, names) => {
  const { fakebook, friends } = await openNetwork();
  const [ada] = await friends('Ada', 'José García', '李明');
  const { mentions = [] } = await fakebook.posts.publish(ada, { text });
  expect(mentions.map(({ name }) => name)).toEqual(names);
  expect(toHtml(text, mentions).match(/href="\/users/g) ?? []).toHaveLength(names.length);
});

test('of two namesakes, only the one who was picked is meant', async () => {
  const { fakebook, friends } = await openNetwork();
  const [ada, , second] = await friends('Ada', 'Sam Lee', 'Sam Lee');
  expect((await fakebook.posts.publish(ada, { text: '@Sam Lee' })).mentions).toBeUndefined();
  expect((await fakebook.posts.publish(ada, { text: '@Sam Lee', picked: [second] })).mentions[0].id).toBe(
    second,
  );
});

test('a mention notifies only those who may see the post, until it is edited out', async () => {
  const { fakebook, friends, member, settle } = await openNetwork();
  const [[ada, ben], stan] = [await friends('Ada', 'Ben'), await member('Stan')];
  const mentionsOf = async (id) =>
    (await fakebook.notifications.list(id)).filter(({ kind }) => kind === 'mention').length;
  const post = await fakebook.posts.publish(ada, { text: '@Ben and @Stan' });
  const comment = await fakebook.comments.add(ada, post.id, { text: '@Stan, @Ben' });
  await settle();
  expect([await mentionsOf(ben), (await fakebook.accounts.sessions.badges(stan)).notifications]).toEqual([
    2, 0,
  ]);

  await fakebook.posts.edit(ada, post.id, { text: 'Nobody' });
  await fakebook.comments.edit(ada, post.id, comment.id, 'Nobody');
  await settle();
  expect(await mentionsOf(ben)).toBe(0);
});

test.each([
  ['지우', ['님', '님께서', '씨', '야', '에게는', '한테서도', '언니'], ['개', '진', '가방']],
  ['さくら', ['さん', 'ちゃんへ', 'は', '先生'], ['こ']],
  ['マリ', ['さん', 'チャン', '様'], ['ア', 'ー']],
  ['田中', ['さん', '様', '老师'], []],
  ['สมชาย', ['ครับ', 'ไปไหน'], ['์']],
  [
    'Ann',
    ['님', 'さん', '你好', 'ค่ะ', '-chan', "'a", '\u200bhi'],
    ['a', '2', '-Marie', '\u00ada', '\u0301a'],
  ],
  ["O'Brien", ['さん', '’s'], ['s']],
  ['בן־דוד', ['!'], ['ה']],
])('@%s is mentioned before %j, but not before %j', async (name, endings, others) => {
  const { fakebook, friends } = await openNetwork();
  const [ada, id] = await friends('Ada', name);
  for (const ending of [...endings, ...others]) {
    const text = `@${name}${ending} ok`;
    const { mentions } = await fakebook.posts.publish(ada, { text });
    const isMeant = endings.includes(ending);
    expect(mentions, text).toEqual(isMeant ? [{ id, name }] : undefined);
    expect(toHtml(text, [{ id, name }]).includes('href="/users'), text).toBe(isMeant);
  }
});

test('a Hebrew or Arabic prefix may stand before the @', async () => {
  const { fakebook, friends } = await openNetwork();
  const [ada] = await friends('Ada', 'שרה', 'سارة');
  const { mentions } = await fakebook.posts.publish(ada, { text: 'תודה ל@שרה و@سارة' });
  expect(mentions.map(({ name }) => name)).toEqual(['שרה', 'سارة']);
});
