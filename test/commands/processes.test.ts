import { once } from 'node:events';
import { get, request } from 'node:http';
import { text } from 'node:stream/consumers';
import { expect, inject, test } from 'vitest';
import { commandLine } from '../support/command.ts';
import { freshPrefix, openNetwork, PASSWORD } from '../support/fakebook.ts';
import { Client } from '../support/site.ts';

const METRICS_TOKEN = 'a-token-for-the-scraper';
/** Each process compiles the sources as it starts, which is slow on busy cores. */
const STARTING = { timeout: 50_000 };

/** A network in the shared Redis, which the test can open too. */
function network(settings: Record<string, string>) {
  const [redisUrl, prefix] = [inject('redisUrl'), freshPrefix()];
  const { start } = commandLine({
    REDIS_URL: redisUrl,
    REDIS_PREFIX: prefix,
    LOG_LEVEL: 'info',
    ...settings,
  });
  async function serve() {
    const server = start(['serve'], {});
    await expect.poll(() => server.output.stdout + server.output.stderr, STARTING).toContain('is running at');
    return { ...server, url: String(server.output.stdout.match(/http:\S+/)) };
  }
  return { start, serve, open: () => openNetwork({ redisUrl, prefix }) };
}

async function signUp(url: string) {
  const ada = new Client(url);
  await ada.does('/signup', { name: 'Ada', surname: 'King', email: 'ada@example.com', password: PASSWORD });
  return ada;
}

const requestsIn = (stdout: string) =>
  (stdout.match(/^\{.*\}$/gm) ?? []).map((line) => JSON.parse(line)).filter(({ msg }) => msg === 'request');

/** On a new connection, so that each request may reach another process. */
async function visit(url: string, headers: Record<string, string> = {}, signal?: AbortSignal) {
  const [response] = await once(get(url, { agent: false, headers, signal }), 'response');
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}

/** Visits until `count` processes have answered, and returns their ids from the log. */
async function untilAnsweredBy(count: number, url: string, output: { stdout: string }) {
  const pids = () => [...new Set<number>(requestsIn(output.stdout).map(({ pid }) => pid))];
  await expect.poll(() => visit(`${url}/login`).then(pids), STARTING).toHaveLength(count);
  return pids();
}

test('two web processes share a port and their sessions, and one that is killed is replaced', async () => {
  const { url, output } = await network({ WORKERS: '2' }).serve();
  const ada = await signUp(url);
  await ada.posts('Still here');
  const [first] = await untilAnsweredBy(2, url, output);

  process.kill(first, 'SIGKILL');
  await expect.poll(() => output.stdout).toContain('is being replaced');
  await untilAnsweredBy(3, url, output);
  for (const _ of [1, 2]) expect((await visit(url, { Cookie: ada.cookie })).body).toContain('Still here');
});

test('on SIGTERM, a request in flight is finished, a live stream is closed, and the exit is clean', async () => {
  const { serve, open } = network({ WORKERS: '2' });
  const { url, stop } = await serve();
  const { cookie: Cookie } = await signUp(url);
  const [stream] = await once(get(`${url}/live`, { agent: false, headers: { Cookie } }), 'response');
  expect(stream.headers['content-type']).toContain('text/event-stream');
  const posting = request(`${url}/posts`, {
    method: 'POST',
    agent: false,
    headers: { Cookie, Expect: '100-continue', 'Content-Type': 'application/x-www-form-urlencoded' },
  });
  await once(posting, 'continue');

  const stopped = stop('SIGTERM');
  // This rejects if the stream is cut and not ended.
  await text(stream);
  // Node leaves a connection unanswered if it arrives just as the last web process stops listening.
  const knock = () => visit(`${url}/healthz`, {}, AbortSignal.timeout(250));
  await expect.poll(() => knock().catch(({ code }) => code)).toBe('ECONNREFUSED');
  const [answer] = await once(posting.end('text=Last+words'), 'response');
  expect(answer.resume().statusCode).toBe(303);
  expect(await stopped).toMatchObject({ exitCode: 0, stderr: '' });

  const { fakebook, feedTexts, settle } = await open();
  await settle();
  expect(await feedTexts(await fakebook.accounts.idByEmail('ada@example.com'))).toEqual(['Last words']);
});

test('with JOBS=off, jobs wait for `fakebook worker`', async () => {
  const { serve, start, open } = network({ JOBS: 'off' });
  const ada = await signUp((await serve()).url);
  const { fakebook, member, befriend, feedTexts } = await open();
  const ben = await member('Ben');
  await befriend(ben, await fakebook.accounts.idByEmail('ada@example.com'));
  await ada.posts('Picnic on Sunday');
  expect(await fakebook.system.tasks.queue.getWorkersCount()).toBe(0);
  expect(await fakebook.system.tasks.backlog()).toBeGreaterThan(0);

  const worker = start(['worker'], {});
  await expect.poll(() => fakebook.system.tasks.backlog()).toBe(0);
  expect(await feedTexts(ben)).toEqual(['Picnic on Sunday']);
  expect(await worker.stop()).toMatchObject({ exitCode: 0, stderr: '' });
});

test('metrics cover every web process, and are not found without the token', async () => {
  const { url, output } = await network({ WORKERS: '2', METRICS_TOKEN }).serve();
  await untilAnsweredBy(2, url, output);
  const scrape = async () =>
    (await visit(`${url}/metrics`, { Authorization: `Bearer ${METRICS_TOKEN}` })).body;

  await expect.poll(scrape).toMatch(/^fakebook_web_processes 2$/m);
  const visits = requestsIn(output.stdout).filter(({ route }) => route === '/login').length;
  await expect.poll(scrape).toMatch(new RegExp(`_count\\{.*route="/login".*\\} ${visits}$`, 'm'));
  expect(await scrape()).toMatch(/^fakebook_job_lag_seconds /m);
  expect((await visit(`${url}/metrics`)).status).toBe(404);
  expect((await visit(`${url}/metrics`, { Authorization: 'Bearer mistyped' })).status).toBe(404);
});

test('each request is logged as JSON, under the id that its answer carries', async () => {
  const { url, stop } = await network({}).serve();
  const { headers } = await visit(`${url}/login?next=private`);
  await visit(`${url}/login`, { 'X-Request-Id': 'from-the-proxy' });

  const { stdout } = await stop();
  expect(requestsIn(stdout)).toMatchObject([
    { requestId: headers['x-request-id'], method: 'GET', route: '/login', status: 200 },
    { requestId: 'from-the-proxy' },
  ]);
  expect(stdout).not.toContain('private');
});
