import { validate } from '@readme/openapi-parser';
import createClient from 'openapi-fetch';
import { expect, test } from 'vitest';
import { ApiClient, apiFor, checkedAnswer } from '../../support/api.ts';
import { openSite } from '../../support/site.ts';

const documentOf = async (site) => (await fetch(`${site.url}/api/v1/openapi.json`)).json();

const operationsIn = ({ paths }) =>
  Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, { operationId }]) => [operationId, { path, method }]),
  );

test('the document needs no token, and passes an independent validator', async () => {
  const document = await documentOf(await openSite());
  const names = operationsIn(document).map(([name]) => name);
  expect(document.openapi).toBe('3.1.0');
  expect(names).toEqual([...new Set(names)]);
  expect(await validate(document)).toMatchObject({ valid: true, warnings: [] });
});

test('a client library that follows the document posts, comments and pages through a feed', async () => {
  const site = await openSite();
  const { token } = await apiFor(site, await site.member('Ada'));
  const document = await documentOf(site);
  const operations = Object.fromEntries(operationsIn(document));
  const client = createClient({
    baseUrl: new URL(document.servers[0].url, site.url).href,
    headers: { Authorization: `Bearer ${token}` },
  });
  client.use({
    onResponse: async ({ request, response }) => void (await checkedAnswer(request.method, response.clone())),
  });
  const call = async (name, options) =>
    (await client.request(operations[name].method, operations[name].path, options)).data;

  const texts = Array.from({ length: 23 }, (_, index) => `Day ${index}`);
  const posts = [];
  for (const text of texts) posts.push(await call('createPost', { body: { text, audience: 'friends' } }));
  await call('createComment', { params: { path: { post: posts[0].id } }, body: { text: 'The first!' } });

  const first = await call('listFeed');
  await call('createPost', { body: { text: 'This shifts nothing' } });
  const second = await call('listFeed', { params: { query: { cursor: first.next } } });
  expect([...first.items, ...second.items].map(({ text }) => text)).toEqual(texts.toReversed());
  expect([second.items.at(-1).commentCount, second.next]).toEqual([1, null]);
});

test('the tests’ client fails on an answer that strays from the document', async () => {
  const site = await openSite();
  const answering = (body, status = 200) =>
    checkedAnswer(
      'GET',
      Object.defineProperty(Response.json(body, { status }), 'url', { value: `${site.url}/api/v1/feed` }),
    );
  await new ApiClient(site.url).get('/feed');
  await answering({ items: [], next: null });
  await expect(answering({ items: [{ id: 1 }], next: null })).rejects.toThrow();
  await expect(answering({ items: [], next: null, passwordHash: 'x' })).rejects.toThrow();
  await expect(answering({ items: [], next: null }, 201)).rejects.toThrow();
});
