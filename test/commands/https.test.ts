import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync } from 'node:fs';
import { createServer } from 'node:net';
import { homedir } from 'node:os';
import { join } from 'node:path';
import request from 'supertest';
import { expect, onTestFinished, test } from 'vitest';
import { online } from '../support/online.ts';
import { DOMAIN } from '../support/pebble.ts';

const ada = { name: 'Ada', surname: 'Lovelace', email: 'ada@example.com', password: 'a long secret' };
const FORM = { 'content-type': 'application/x-www-form-urlencoded' };

async function claim({ ask }, link: string) {
  const form = new URLSearchParams({ ...ada, invitation: link.split('/').at(-1) });
  const { status, headers } = await ask('/signup', FORM, String(form));
  expect(status).toBe(303);
  return headers['set-cookie'].find((cookie) => cookie.includes('token='));
}

test('DOMAIN alone gives https over HTTP/2, the redirect, and a guarded first account, with several workers', async () => {
  const site = await online();
  const home = join(site.folder, 'home');
  mkdirSync(home);
  const cache = process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache');
  const { output, link, stop } = await site.serve({ WORKERS: '2', HOME: home, XDG_CACHE_HOME: cache });
  expect(output.stdout).toContain(`Fakebook is running at ${site.url}\n`);
  expect(link).toContain(`${site.url}/join/`);

  const plain = request(`http://127.0.0.1:${site.settings.HTTP_PORT}`);
  await plain.get('/search?q=a%20b').expect(308).expect('Location', `${site.url}/search?q=a%20b`);

  const stranger = await site.ask('/signup', FORM, String(new URLSearchParams(ada)));
  expect(stranger.status).toBeGreaterThanOrEqual(400);
  const cookie = await claim(site, link);
  expect(cookie).toContain('Secure');
  const health = await site.ask('/admin/health', { cookie: cookie.split(';')[0] });
  expect(health.headers['strict-transport-security']).toBeDefined();
  expect(health.text).toMatch(/Certificate valid until<\/dt><dd>\d+ \w+ \d{4}/);

  const doctor = await site.run(['doctor']);
  expect(doctor.stdout).toMatch(
    /certificate for family\.localhost is valid until \d{4}-.*\nFound nothing wrong/s,
  );

  expect(await stop()).toMatchObject({ exitCode: 0, stderr: '' });
  await expect(site.ask('/healthz')).rejects.toThrow('ECONNREFUSED');
  expect(readdirSync(home)).toEqual([]);
});

test('a visitor cannot pose as another address', async () => {
  const site = await online();
  const { output } = await site.serve();
  await site.ask(
    '/login',
    { ...FORM, 'x-forwarded-for': '203.0.113.9' },
    'email=a@example.com&password=wrong',
  );
  await expect.poll(() => output.stdout).toContain('"127.0.0.1"');
  expect(output.stdout).not.toContain('203.0.113.9');
});

test('one certificate serves through a kill -9 of Caddy, a kill -9 of Fakebook, and the restart', async () => {
  const site = await online();
  const first = await site.serve();
  const { serialNumber } = await site.ask('/healthz');
  const served = () => site.ask('/healthz').catch((error) => error.code);

  const killed = site.caddyPid();
  process.kill(killed, 'SIGKILL');
  await expect.poll(site.caddyPid).not.toBe(killed);
  await expect.poll(served).toMatchObject({ status: 200, serialNumber });

  await first.stop('SIGKILL');
  await expect.poll(served).toBe('ECONNREFUSED');

  const second = await site.serve();
  expect(await served()).toMatchObject({ status: 200, serialNumber });
  expect((await second.stop()).stdout).not.toContain('certificate');
});

test('a certificate is renewed while Fakebook runs', async () => {
  const site = await online({ validSeconds: 15 });
  await site.serve();
  const { serialNumber } = await site.ask('/healthz');
  await expect
    .poll(async () => (await site.ask('/healthz')).serialNumber, { interval: 500 })
    .not.toBe(serialNumber);
});

test('a refused certificate gives one line with the cause, in the terminal and in doctor', async () => {
  const site = await online({ domainPointsTo: '127.0.0.2' });
  const { output } = await site.serve();
  const refusal =
    /The certificate for family\.localhost was refused by 127\.0\.0\.1:\d+ \(.+\)\. See that .* points to this machine.*\n/;
  expect(output.stderr).toMatch(new RegExp(`^warning: ${refusal.source}$`));
  expect(await site.run(['doctor'])).toMatchObject({ stdout: expect.stringMatching(refusal), exitCode: 1 });
});

test('an authority that is not trusted gives one line that names ACME_ROOT', async () => {
  const { output } = await (await online()).serve({ ACME_ROOT: '' });
  expect(output.stderr).toMatch(/^warning: .* could not be ordered from .* Set ACME_ROOT .*\n$/);
});

test('a port in use stops the start with one line, which doctor also gives', async () => {
  const { settings, run } = await online();
  const squatter = createServer().listen(Number(settings.HTTPS_PORT), '127.0.0.1');
  onTestFinished(() => void squatter.close());
  await once(squatter, 'listening');

  const { stdout, stderr, exitCode } = await run(['serve']);
  expect({ stdout, exitCode }).toEqual({ stdout: '', exitCode: 1 });
  expect(stderr).toMatch(
    new RegExp(`^error: Port ${settings.HTTPS_PORT} is already in use.*HTTPS_PORT.*\n$`),
  );
  expect((await run(['doctor'])).stdout).toContain(stderr.replace('error: ', '- '));
});

test('the demo orders no certificate', async () => {
  const { start, folder } = await online();
  const { output } = start(['demo'], {});
  await expect.poll(() => output.stdout, { timeout: 50_000 }).toContain('is running at http://127.0.0.1:');
  expect(output.stdout).not.toContain(DOMAIN);
  expect(existsSync(join(folder, 'data-demo/https'))).toBe(false);
});
