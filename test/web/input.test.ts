import { expect, test } from 'vitest';
import { atOnce } from '../support/fakebook.ts';
import { openSite } from '../support/site.ts';
import { buildScene } from './access/scene.ts';
import { table } from './access/table.ts';

async function placesToWrite() {
  const site = await openSite();
  const [ada, ben] = await site.friends('Ada', 'Ben');
  const post = await ada.posts('First');
  const comment = await ada.comments(post, 'First');
  const conversation = await ada.does(`/users/${ben.id}/messages`, { text: 'First' });
  const places = [
    ['/posts', 65_000],
    [`/posts/${post}/edit`, 65_000],
    [`/posts/${post}/comments`, 10_000],
    [`/posts/${post}/comments/${comment}`, 10_000],
    [`/posts/${post}/comments/${comment}/edit`, 10_000],
    [`/users/${ben.id}/messages`, 10_000],
    [conversation, 10_000],
  ];
  return { site, ada, post, conversation, places };
}

test('text up to each limit fits in any script, and one more comes back whole with the limit named', async () => {
  const { ada, places } = await placesToWrite();
  for (const [path, limit] of places) {
    const text = '😀'.repeat(limit);
    await ada.does(path, { text });
    const page = await ada.sends(path, { text: `${text}!` });
    expect(page.status, path).toBe(422);
    expect(page.refusal).toContain(limit.toLocaleString('en'));
    expect(page.texts('textarea[aria-invalid]')[0] === `${text}!`, path).toBe(true);
  }
});

test('blank, missing and repeated text is refused with the reason', async () => {
  const { ada, places } = await placesToWrite();
  for (const [path] of places) {
    expect((await ada.sends(path, { text: ' \u200b\r\n' })).refusal, path).toContain('Write something');
    expect((await ada.sends(path, {})).status, path).toBe(422);
    const repeated = await ada.sends(path, 'text=one&text=two');
    expect(repeated.refusal, path).toContain('more than once');
    expect(repeated.texts('textarea')).toContain('one\ntwo');
  }
});

test('a form sent several times at once makes one post, comment and message', async () => {
  const { ada, post, conversation } = await placesToWrite();
  const submission = (await ada.opens('/')).html.querySelector('[name=submission]').getAttribute('value');
  for (const path of ['/posts', `/posts/${post}/comments`, conversation]) {
    await atOnce(4, () => ada.does(path, { text: 'Again', submission }));
  }
  expect((await ada.opens('/')).texts('.post-text')).toEqual(['Again', 'First']);
  expect((await ada.opens(`/posts/${post}`)).texts('.comment .typed')).toEqual(['First', 'Again']);
  expect((await ada.opens(conversation)).texts('.message .typed')).toEqual(['First', 'Again']);
});

test('what members type stays text', async () => {
  const site = await openSite();
  const ada = await site.member('<b>Ada</b> "O\'Brien"');
  const text = 'a | b\n<script>alert(1)</script> 🎉 שלום </textarea>';
  const post = await ada.posts(text);
  const { html, texts } = await ada.opens(`/posts/${post}`);
  expect(texts('.post-text')).toEqual([text]);
  expect(texts('article .name')).toEqual(['<b>Ada</b> "O\'Brien"']);
  expect(html.querySelectorAll('main script, main b')).toEqual([]);
  expect((await ada.opens(`/posts/${post}/edit`)).texts('textarea[name=text]')).toEqual([text]);
});

test('a comment on a post that was deleted meanwhile is handed back', async () => {
  const { ada, post } = await placesToWrite();
  await ada.does(`/posts/${post}/delete`);
  const { status, texts } = await ada.sends(`/posts/${post}/comments`, { text: 'Too late' });
  expect([status, texts('#unsent')]).toEqual([404, ['Too late']]);
});

test('no malformed id, query or body makes any route fail', async () => {
  const { clients, params } = await buildScene();
  const junk =
    'before=x&before=y&q=a&q=b&next=a&next=b&wall=x&audience=&reaction=%00&name=a&name=b&text=%ff&email[]=x';
  for (const route of Object.keys(table).filter(
    (name) => !/logout|delete|assets|live|devices|join/.test(name),
  )) {
    const [method, pattern] = route.split(' ');
    const ask = (path) =>
      method === 'GET' ? clients.owner.opens(`${path}?${junk}`) : clients.owner.sends(path, junk);
    const path = pattern.replace(/:(\w+)/g, (_, name) => params[name]);
    expect((await ask(path)).status, route).toBeLessThan(500);
    if (method === 'POST')
      expect((await clients.owner.agent.post(path).send({ text: {} })).status, route).toBeLessThan(500);
    if (path === pattern) continue;
    for (const id of ['0', '-1', '1e0', '1:likes', '9'.repeat(30), '%zz', '__proto__']) {
      expect(String((await ask(pattern.replace(/:\w+/g, id))).status), `${route} ${id}`).toMatch(/^4/);
    }
  }
});

test('a form sent again does not bring back what was deleted', async () => {
  const { ada, post } = await placesToWrite();
  const send = async () => [
    await ada.posts('Oops', { submission: 's' }),
    await ada.does(`/posts/${post}/comments`, { text: 'Oops', submission: 's' }),
  ];
  const [oops, comment] = await send();
  await ada.does(`/posts/${oops}/delete`);
  await ada.does(`/posts/${post}/comments/${comment.split('-').pop()}/delete`);
  await send();
  expect((await ada.opens('/')).words).not.toContain('Oops');
});

test('a refused post never comes back aimed at more people', async () => {
  const [ada, ben] = await (await openSite()).members('Ada', 'Ben');
  const offWall = await ada.sends('/posts', { text: 'For Ben', wall: ben.id });
  expect([offWall.texts('#unsent'), offWall.texts('#composer')]).toEqual([['For Ben'], []]);
  expect((await ada.sends('/posts', 'text=Mine&audience=me&audience=me')).texts('[selected]')).toEqual([
    'Only me',
  ]);
});
