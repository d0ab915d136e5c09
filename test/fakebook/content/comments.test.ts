import { expect, test } from 'vitest';
import { branchWindow, PAGE_WINDOW } from '../../../src/fakebook/content/posts/reader.ts';
import { NotFound } from '../../../src/fakebook/model/errors.ts';
import { atOnce, openNetwork } from '../../support/fakebook.ts';

async function postOfAda() {
  const { fakebook, friends } = await openNetwork();
  const [ada, ben] = await friends('Ada', 'Ben');
  return { fakebook, ada, ben, postId: (await fakebook.posts.publish(ada, { text: 'Hello' })).id };
}

const texts = (thread) => thread.items.map(({ text }) => text);
const numbers = (count) => Array.from({ length: count }, (_, n) => String(n));

test('a form sent several times makes one comment', async () => {
  const { fakebook, ben, postId } = await postOfAda();
  await atOnce(5, () => fakebook.comments.add(ben, postId, { text: 'Hi', submission: 'form' }));
  expect((await fakebook.posts.reader.get(ben, postId)).comments.count).toBe(1);
});

test('a long thread shows its last comments and pages back to the first', async () => {
  const { fakebook, ben, postId } = await postOfAda();
  for (const text of numbers(45)) await fakebook.comments.add(ben, postId, { text });
  const pages = [];
  let beforeComment: number | undefined;
  do {
    const { comments } = await fakebook.posts.reader.get(ben, postId, { ...PAGE_WINDOW, beforeComment });
    pages.unshift(texts(comments));
    beforeComment = comments.earlier;
  } while (beforeComment);
  expect(pages.map((page) => page.length)).toEqual([5, 20, 20]);
  expect(pages.flat()).toEqual(numbers(45));
});

test('replies page back to the first', async () => {
  const { fakebook, ben, postId } = await postOfAda();
  const { id } = await fakebook.comments.add(ben, postId, { text: 'Question' });
  for (const text of numbers(25)) await fakebook.comments.add(ben, postId, { text, parentId: id });
  const replies = async (before?) =>
    (await fakebook.posts.reader.get(ben, postId, branchWindow({ id }, before))).comments.items[0].replies;
  const last = await replies();
  const first = await replies(last.earlier);
  expect([...texts(first), ...texts(last)]).toEqual(numbers(25));
  expect(first.earlier).toBeUndefined();
});

test('the replies to a deleted comment stay, word for word', async () => {
  const { fakebook, ada, ben, postId } = await postOfAda();
  const text = '😀 "李" \\ / | \n שלום';
  const { id } = await fakebook.comments.add(ben, postId, { text: 'Question' });
  await fakebook.comments.add(ada, postId, { text, parentId: id });
  await fakebook.comments.delete(ben, postId, id);
  expect(texts((await fakebook.posts.reader.get(ben, postId)).comments)).toEqual([text]);
});

test('a comment on a hidden post cannot be reached through a visible one', async () => {
  const { fakebook, ada, ben, postId } = await postOfAda();
  const diary = await fakebook.posts.publish(ada, { text: 'Diary', audience: 'me' });
  const { id } = await fakebook.comments.add(ada, diary.id, { text: 'Secret' });
  for (const through of [postId, diary.id]) {
    await expect(fakebook.comments.visible(ben, through, id)).rejects.toThrow(NotFound);
    await expect(fakebook.comments.add(ben, through, { text: 'Hi', parentId: id })).rejects.toThrow(NotFound);
    await expect(fakebook.posts.reactions.setOnComment(ben, through, id, true)).rejects.toThrow(NotFound);
  }
});
