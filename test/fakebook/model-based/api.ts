import { once } from 'node:events';
import { expect } from 'vitest';
import { createApp } from '../../../src/web/app.ts';
import { apiFor } from '../../support/api.ts';
import type { Network } from '../../support/fakebook.ts';
import { Client } from '../../support/site.ts';
import type { Model } from './model.ts';

const each = (items, read) => Promise.all(items.map(read));
const sorted = (ids) => [...new Set(ids.map(Number))].sort((a, b) => a - b);
const idsOf = (items) => sorted(items.map(({ id }) => id));
const numberIn = (element, attribute = 'id') => /\d+/.exec(element.getAttribute(attribute))[0];
const textIn = (element, selector) => element.querySelector(selector)?.text ?? '';

/** The elements of a page, and of those that follow it. */
async function allOf(browser, path, selector) {
  const { html, next } = await browser.opens(path);
  const more = next && new URL(next, `http://site${path}`);
  const later = more ? await allOf(browser, more.pathname + more.search, selector) : [];
  return [...html.querySelectorAll(selector), ...later];
}

const cardsOf = async (browser, path) =>
  sorted((await allOf(browser, path, '.card[id^="post-"]')).map((card) => numberIn(card)));

/** Each gives what a member's browser and their script are shown of one thing, in one shape. */
const views = {
  async feed({ browser, api, pinned }) {
    // The page also pins announcements above the feed.
    return [await cardsOf(browser, '/'), idsOf([...pinned, ...(await api.all('/feed'))])];
  },

  async posts({ browser, api }, model: Model) {
    const pairs = await each(model.posts, async ({ id }) => {
      const [page, answer] = await Promise.all([browser.opens(`/posts/${id}`), api.get(`/posts/${id}`)]);
      if (page.status !== 200 || answer.status !== 200) return [page.status, answer.status];
      const tops = await api.all(`/posts/${id}/comments`);
      const threads = await each(tops.toReversed(), async (top) => [
        top,
        ...(top.replyCount ? await api.all(`/posts/${id}/comments/${top.id}/replies`) : []).toReversed(),
      ]);
      return [
        {
          id,
          text: textIn(page.html, '.post-text'),
          reactions: Number(
            page.html.querySelector('[data-like-count]')?.getAttribute('data-like-count') ?? 0,
          ),
          comments: page.html
            .querySelectorAll('.comment')
            .map((one) => [numberIn(one), textIn(one, '.typed')]),
        },
        {
          id: Number(answer.body.id),
          text: answer.body.text,
          reactions: answer.body.reactionCount,
          comments: threads.flat().map((one) => [one.id, one.text]),
        },
      ];
    });
    return [0, 1].map((side) => pairs.map((pair) => pair[side]));
  },

  async conversations({ browser, api }) {
    const rows = await allOf(browser, '/messages', 'li[id^="conversation-"]');
    return [
      await each(rows, async (row) => {
        const messages = await allOf(browser, `/messages/${numberIn(row)}`, '.message');
        return [numberIn(row), messages.map((one) => textIn(one, '.bubble.typed')).sort()];
      }),
      await each(await api.all('/conversations'), async ({ id }) => [
        id,
        (await api.all(`/conversations/${id}/messages`)).map(({ text }) => text).sort(),
      ]),
    ];
  },

  async 'list of groups'({ browser, api }) {
    const rows = await allOf(browser, '/groups', 'main a.row[href^="/groups/"]');
    const groups = [...(await api.all('/groups')), ...(await api.all('/groups/others'))];
    return [sorted(rows.map((row) => numberIn(row, 'href'))), idsOf(groups)];
  },

  async groups({ browser, api }, model: Model) {
    const pairs = await each(model.groups, async ({ id }) => {
      const path = `/groups/${id}`;
      const [page, answer] = await Promise.all([browser.opens(path), api.get(path)]);
      if (page.status !== 200 || answer.status !== 200) return [page.status, answer.status];
      return [await cardsOf(browser, path), idsOf(await api.all(`${path}/posts`))];
    });
    return [0, 1].map((side) => pairs.map((pair) => pair[side]));
  },

  async notifications({ browser, api }) {
    // The script goes first, since opening the page marks them as read.
    const listed = await api.all('/notifications');
    const rows = await allOf(browser, '/notifications', 'main a.row');
    return [
      rows.map((row) => [
        row.getAttribute('href'),
        textIn(row, '.preview'),
        row.classList.contains('unread'),
      ]),
      listed.map(({ pagePath, quote, isUnread }) => [pagePath, quote, isUnread]),
    ];
  },
};

/** Checks over HTTP that the API and the pages show each member the same. Pages mark things as read, so this goes last. */
export async function compareApiWithPages({ fakebook }: Network, model: Model) {
  const server = createApp(fakebook, { rateLimits: false }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const url = `http://127.0.0.1:${server.address().port}`;
  try {
    for (const id of model.members) {
      const browser = new Client(url);
      browser.agent.set('Cookie', `token=${await fakebook.accounts.sessions.start(id)}`);
      const api = await apiFor({ url, fakebook }, { id }, { scope: 'read' });
      const member = { browser, api, pinned: await fakebook.posts.announcements.pinned(id) };
      for (const [name, view] of Object.entries(views)) {
        const [onPages, inApi] = await view(member, model);
        expect(inApi, `${name} of member ${id} in the API`).toEqual(onPages);
      }
    }
  } finally {
    server.close();
    server.closeAllConnections();
  }
}
