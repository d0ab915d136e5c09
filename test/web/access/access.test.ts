import { expect, test } from 'vitest';
import { routesOf } from '../../support/routes.ts';
import { openSite } from '../../support/site.ts';
import { cases } from './cases.ts';
import { buildScene, ROLES, SECRET } from './scene.ts';
import { table } from './table.ts';

test('every route has a row in the table, and every row a route', async () => {
  const { app } = await openSite();
  expect([...new Set(routesOf(app))].sort()).toEqual(Object.keys(table).sort());
});

test.each([...Object.entries(table), ...cases])('%s', async (route, row) => {
  const { site, clients, params } = await buildScene(row.prepare);
  const fill = (text) => text.replace(/:([a-z]\w*)/g, (_, name) => params[name]);
  const [method, pattern] = route.split(' ');
  const path = fill(row.path ?? pattern);
  const form = Object.fromEntries(Object.entries(row.form ?? {}).map(([name, value]) => [name, fill(value)]));
  const ownersView = () =>
    Promise.all([
      site.fakebook.feeds.wall(params.member, params.member),
      site.fakebook.messages.inbox.list(params.member),
      site.fakebook.accounts.own(params.member),
    ]);

  for (const role of ROLES.toSorted((a, b) => Number(a === row.isLast) - Number(b === row.isLast))) {
    const before = await ownersView();
    const client = clients[role];
    const answer = await (row.ask?.(site, client) ??
      (method === 'GET' ? client.opens(`${path}?${new URLSearchParams(form)}`) : client.sends(path, form)));

    const outcome = answer.location?.startsWith('/login') ? 'login' : answer.status;
    expect(outcome, role).toBe(row[role]);
    if (role === 'blocked' && !route.match(/signup|login/)) expect(answer.source ?? '').not.toContain('Olga');
    if (!['owner', 'friend'].includes(role)) expect(answer.source ?? '', role).not.toContain(SECRET);
    if (role === 'visitor') expect(answer.source ?? '').not.toMatch(/Fred|Fiona|Stan\b/);
    if (outcome === 'login' || outcome >= 400)
      expect(await ownersView(), `${role} changed something`).toEqual(before);
  }
});

test('what is hidden looks exactly like what does not exist', async () => {
  const { clients, params } = await buildScene();
  const [hidden, missing] = [
    await clients.stranger.opens(`/posts/${params.post}`),
    await clients.stranger.opens('/posts/999'),
  ];
  expect([hidden.status, hidden.words]).toEqual([missing.status, missing.words]);
});
