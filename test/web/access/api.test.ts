import { expect, test } from 'vitest';
import { endpoints } from '../../../src/web/api/endpoints/index.ts';
import { ApiClient, apiFor } from '../../support/api.ts';
import { apiTable } from './api-table.ts';
import { buildScene, ROLES, SECRET } from './scene.ts';

const rows = Object.entries(apiTable);
const isRead = ([route]) => route.startsWith('GET ');

/** The scene with a token for each role. The suspended member's is from before their suspension. */
async function buildSceneWithTokens(prepare) {
  const scene = await buildScene(prepare);
  const { site, clients } = scene;
  const suspended = site.keys.account(clients.suspended.id);
  await site.redis.hdel(suspended, 'status');
  const apis = { visitor: new ApiClient(site.url) };
  for (const role of ROLES) apis[role] ??= await apiFor(site, clients[role], { isAdmin: role === 'admin' });
  await site.redis.hset(suspended, 'status', 'suspended');
  return { ...scene, apis };
}

async function checkRow({ site, apis, params }, route, row) {
  const fill = (text) => text.replace(/:([a-z]\w*)/g, (whole, name) => params[name] ?? whole);
  const filled = (fields) =>
    JSON.parse(JSON.stringify(fields), (_, value) => (typeof value === 'string' ? fill(value) : value));
  const [method, pattern] = route.split(' ');
  const path = fill(row.path ?? pattern) + (row.query ? `?${new URLSearchParams(filled(row.query))}` : '');
  const ownersView = () =>
    Promise.all([
      site.fakebook.feeds.wall(params.member, params.member),
      site.fakebook.messages.inbox.list(params.member),
      site.fakebook.accounts.own(params.member),
    ]);

  for (const role of ROLES.toSorted((a, b) => Number(a === row.isLast) - Number(b === row.isLast))) {
    const who = `${route}: ${role}`;
    const before = await ownersView();
    const answer = await (row.ask?.(apis[role], path) ??
      apis[role].request(method, path, row.body && filled(row.body)));
    if (answer.type === 'text/event-stream') await answer.stream.cancel();

    expect(answer.status === 401 ? 'login' : answer.status, who).toBe(row[role]);
    if (role === 'blocked') expect(answer.source, who).not.toContain('Olga');
    if (!['owner', 'friend'].includes(role)) expect(answer.source, who).not.toContain(SECRET);
    if (answer.status >= 400) expect(await ownersView(), `${who} changed something`).toEqual(before);
  }
}

test('every endpoint has a row in the table, and every row an endpoint', () => {
  const routes = endpoints.map(({ method, path }) => `${method.toUpperCase()} ${path}`);
  expect(routes.sort()).toEqual(Object.keys(apiTable).sort());
});

// Building a scene is what takes the time, so reads that need the same one share it.
const preparations = new Set(rows.filter(isRead).map(([, row]) => row.prepare));
const reads = [...preparations].map((prepare) =>
  rows.filter(isRead).filter(([, row]) => row.prepare === prepare),
);
const batches = [...reads, ...rows.filter((row) => !isRead(row)).map((row) => [row])];

test.each(batches.map((batch) => [batch.map(([route]) => route).join(', '), batch]))(
  '%s',
  async (_, batch) => {
    const scene = await buildSceneWithTokens(batch[0][1].prepare);
    for (const [route, row] of batch) await checkRow(scene, route, row);
  },
);

test('every endpoint refuses a cookie, and a token without the rights for it', async () => {
  const { site, clients } = await buildScene();
  const reader = await apiFor(site, clients.admin, { scope: 'read', isAdmin: true });
  const writer = await apiFor(site, clients.admin);
  for (const { method, path, isForAdmins } of endpoints) {
    const codeFor = async (api, headers) =>
      (await api.request(method.toUpperCase(), path.replace(/:\w+/g, '1'), undefined, headers)).body.code;
    expect(await codeFor(new ApiClient(site.url), { Cookie: clients.admin.cookie }), path).toBe('bad-token');
    if (method !== 'get') expect(await codeFor(reader), path).toBe('read-only-token');
    if (isForAdmins || path.startsWith('/admin'))
      expect(await codeFor(writer), path).toBe('admin-token-needed');
  }
});
