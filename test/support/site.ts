import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parse } from 'node-html-parser';
import supertest from 'supertest';
import { expect, onTestFinished } from 'vitest';
import { createApp } from '../../src/web/app.ts';
import { openNetwork, PASSWORD } from './fakebook.ts';

/** A response, with its HTML ready to be asked questions. */
export function asPage(response) {
  const html = parse(response.text ?? '', { blockTextElements: { script: true } });
  const texts = (selector) => html.querySelectorAll(selector).map((element) => element.text.trim());
  return {
    status: response.status,
    headers: response.headers,
    location: response.headers.location,
    source: response.text,
    body: response.body,
    html,
    texts,
    words: html.querySelector('main')?.text.replace(/\s+/g, ' ') ?? '',
    refusal: texts('.refusal').join(' '),
    postIds: html
      .querySelectorAll('article[data-post-id]')
      .map((post) => Number(post.getAttribute('data-post-id'))),
    photos: html.querySelectorAll('.photo img').map((image) => image.getAttribute('src')),
    next: html.querySelector('a[rel=next]')?.getAttribute('href'),
  };
}

/** One browser without scripts: it keeps its cookies and follows no redirect. */
export class Client {
  id = 0;
  email = '';
  agent;

  constructor(url) {
    this.agent = supertest.agent(url);
  }

  get cookie() {
    return this.agent.jar
      .getCookies({ domain: '127.0.0.1', path: '/', secure: true, script: false })
      .toValueString();
  }

  async opens(path, headers = {}) {
    return asPage(await this.agent.get(path).set(headers));
  }

  async sends(path, form = {}, headers = {}) {
    return asPage(await this.agent.post(path).set(headers).type('form').send(form));
  }

  /** Sends files, each `[name, bytes]`, and after them the other fields. */
  async uploads(path, files, form = {}) {
    const request = this.agent.post(path);
    for (const [name, bytes] of files) request.attach('photos', bytes, name);
    return asPage(await request.field({ submission: '', ...form }));
  }

  /** Sends a form that must be accepted, and returns where it leads. */
  async does(path, form = {}) {
    const answer = await this.sends(path, form);
    expect(answer.status, `${path}: ${answer.words}`).toBe(303);
    return answer.location;
  }

  async posts(text, fields = {}) {
    return Number(/post-(\d+)/.exec(await this.does('/posts', { text, ...fields }))[1]);
  }

  async comments(post, text) {
    return Number(/comment-(\d+)/.exec(await this.does(`/posts/${post}/comments`, { text }))[1]);
  }

  async befriends(other) {
    await this.does(`/friends/${other.id}/request`);
    await other.does(`/friends/${this.id}/accept`);
  }

  async badges() {
    const { html } = await this.opens('/friends');
    const badges = html.querySelectorAll('.badge[data-count]');
    return Object.fromEntries(
      badges.map((badge) => [badge.id.slice(6), Number(badge.getAttribute('data-count'))]),
    );
  }
}

/** An empty network with its web site and its jobs running. All of it closes with the test. */
export async function openSite(appOptions = {}, networkOptions = {}) {
  const dataDir = await mkdtemp(join(tmpdir(), 'fakebook-site-'));
  onTestFinished(() => rm(dataDir, { recursive: true, force: true }));
  const network = await openNetwork({ dataDir, ...networkOptions });
  await network.settle();
  const app = createApp(network.fakebook, { rateLimits: false, ...appOptions });
  const server = app.listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => {
    server.close();
    server.closeAllConnections();
  });
  const url = `http://127.0.0.1:${server.address().port}`;
  const visitor = () => new Client(url);
  let count = 0;

  async function member(fullName) {
    const client = visitor();
    const [name, ...rest] = fullName.split(' ');
    client.email = `member${++count}@example.com`;
    await client.does('/signup', { name, surname: rest.join(' '), email: client.email, password: PASSWORD });
    client.id = await network.fakebook.accounts.idByEmail(client.email);
    return client;
  }

  async function members(...names) {
    const clients = [];
    for (const name of names) clients.push(await member(name));
    return clients;
  }

  /** New members, of whom the first is a friend of each of the others. */
  async function friends(...names) {
    const clients = await members(...names);
    for (const other of clients.slice(1)) await other.befriends(clients[0]);
    return clients;
  }

  return { ...network, app, server, url, dataDir, visitor, member, members, friends };
}
