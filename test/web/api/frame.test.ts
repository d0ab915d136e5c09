import { expect, onTestFinished, test } from 'vitest';
import { ALLOWANCES } from '../../../src/fakebook/people/security/throttle.ts';
import { ApiClient, apiFor } from '../../support/api.ts';
import { startServer } from '../../support/servers.ts';
import { openSite } from '../../support/site.ts';

const problemIn = ({ status, body }) => [status, body.code, body.field].filter(Boolean);

async function openWithToken(...options) {
  const site = await openSite(...options);
  const ada = await site.member('Ada Okafor');
  return { site, ada, api: await apiFor(site, ada) };
}

test('only a good token opens the API, and it opens no page', async () => {
  const { site, ada, api } = await openWithToken();
  const me = await api.get('/me');
  expect(me.body).toMatchObject({ id: String(ada.id), name: 'Ada Okafor', email: ada.email });
  expect(me.headers['cache-control']).toBe('no-store');
  expect(me.headers['set-cookie']).toBeUndefined();

  for (const token of [undefined, 'nonsense', `${api.token}x`]) {
    const answer = await new ApiClient(site.url, token).get('/me', { Cookie: ada.cookie });
    expect([...problemIn(answer), answer.headers['www-authenticate']]).toEqual([401, 'bad-token', 'Bearer']);
  }
  const headers = { Authorization: `Bearer ${api.token}` };
  expect((await site.visitor().opens('/friends', headers)).location).toMatch(/^\/login/);
  expect((await site.visitor().sends('/posts', { text: 'Hello' }, headers)).location).toMatch(/^\/login/);

  await site.fakebook.accounts.tokens.revokeAll(ada.id);
  expect((await api.get('/me')).status).toBe(401);
});

test('announcing to all members needs admin rights on the token, and a member who still has them', async () => {
  const { site, ada, api } = await openWithToken();
  const asAdmin = await apiFor(site, ada, { isAdmin: true });
  const notice = { text: 'No school today', audience: 'members', isAnnouncement: true };
  expect(problemIn(await api.post('/posts', notice))).toEqual([403, 'admin-token-needed', 'isAnnouncement']);
  expect((await asAdmin.post('/posts', notice)).body.isAnnouncement).toBe(true);
  await site.redis.srem(site.keys.admins, ada.id);
  expect((await asAdmin.post('/posts', notice)).body.code).toBe('admin-token-needed');
});

test('each kind of bad request gets a problem that names its cause, and makes nothing', async () => {
  const { api } = await openWithToken();
  const posting = async (...request) => problemIn(await api.post('/posts', ...request));
  const getting = async (path) => problemIn(await api.get(path));
  const text = 'Hello';

  expect(await posting({ text: ' ' })).toEqual([422, 'blank-text', 'text']);
  expect(await posting()).toEqual([422, 'blank-text', 'text']);
  expect(await posting({ text: true })).toEqual([422, 'bad-field', 'text']);
  expect(await posting({ text, groupId: 7 })).toEqual([422, 'not-a-string', 'groupId']);
  expect(await posting({ text, audience: 'world' })).toEqual([422, 'bad-audience', 'audience']);
  expect(await posting({ text, audiense: 'me' })).toEqual([422, 'unknown-field', 'audiense']);
  expect(await posting({ text, audience: 'me', groupId: '1' })).toEqual([
    422,
    'private-in-group',
    'audience',
  ]);
  expect(problemIn(await api.post('/posts?audience=me', { text }))).toEqual([
    422,
    'unknown-field',
    'audience',
  ]);
  expect(await posting({ text, poll: { options: ['Yes'] } })).toEqual([422, 'poll-options', 'poll.options']);
  expect(await posting({ text, poll: {} })).toEqual([422, 'missing-field', 'poll.options']);
  expect(await posting({ text, publishAt: '2040-01-01T10:00' })).toEqual([422, 'bad-field', 'publishAt']);
  for (const body of ['{"text":', '[]', 'null']) expect(await posting(body)).toEqual([400, 'bad-json']);
  expect(await posting({ text: 'a'.repeat(5_000_000) })).toEqual([413, 'form-too-large']);
  expect(await posting('text=Hi', { 'Content-Type': 'text/plain' })).toEqual([415, 'bad-content-type']);
  expect(await posting('x', { 'Content-Type': 'multipart/form-data; boundary=b' })).toEqual([
    400,
    'unreadable',
  ]);

  expect(await getting('/feed?cursor=soon')).toEqual([422, 'bad-cursor']);
  expect(await getting('/feed?page=2')).toEqual([422, 'unknown-field', 'page']);
  expect(await getting('/posts/abc')).toEqual([404, 'not-found']);
  expect(await getting('/posts/%E0')).toEqual([400, 'unreadable']);
  for (const path of ['/nothing', '/api/v2/me'])
    expect(await getting(path)).toEqual([404, 'unknown-endpoint']);
  const wrong = await api.delete('/feed');
  expect([...problemIn(wrong), wrong.headers.allow]).toEqual([405, 'wrong-method', 'GET']);
  expect(await api.all('/feed')).toEqual([]);
});

test('the API and the pages draw on one allowance, which a repeat does not use', async () => {
  const { ada, api } = await openWithToken({ rateLimits: true });
  const first = () => api.post('/posts', { text: 'First' }, { 'Idempotency-Key': 'first' });
  await first();
  for (let count = 1; count < ALLOWANCES.post.points; count++) await ada.posts(`Post ${count}`);

  const refused = await api.post('/posts', { text: 'One more' });
  expect(problemIn(refused)).toEqual([429, 'too-often']);
  expect(Number(refused.headers['retry-after'])).toBeGreaterThan(0);
  expect((await first()).status).toBe(201);
});

test('a write that no replica confirms is an outage, and so is a Redis that has gone', async () => {
  const server = await startServer();
  onTestFinished(server.remove);
  const redisUrl = `redis://${server.host}:${server.port}`;
  const { site, api } = await openWithToken({}, { redisUrl });
  const { id } = (await api.post('/posts', { text: 'Hello' })).body;
  const wary = await openSite({}, { redisUrl, redisWait: 1, prefix: site.prefix });
  const waryApi = new ApiClient(wary.url, api.token);

  expect((await waryApi.get(`/posts/${id}`)).status).toBe(200);
  const unconfirmed = await waryApi.delete(`/posts/${id}/reaction`);
  expect([...problemIn(unconfirmed), unconfirmed.headers['retry-after']]).toEqual([503, 'outage', '5']);

  await wary.close();
  await server.kill();
  expect(problemIn(await api.get('/me'))).toEqual([503, 'outage']);
  await server.start();
});
