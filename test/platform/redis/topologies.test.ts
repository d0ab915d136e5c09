import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { networkInterfaces, tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { loadConfig } from '../../../src/config/config.ts';
import { commandLine } from '../../support/command.ts';
import { openNetwork } from '../../support/fakebook.ts';
import { freePort, startSentinels, startServer } from '../../support/servers.ts';
import { openSite } from '../../support/site.ts';

type Settings = Record<string, string>;

const AWKWARD_PASSWORD = 'p@ss:/w?r#d%20&é +';
const hasIPv6 = Object.values(networkInterfaces()).some((all) =>
  all?.some(({ address }) => address === '::1'),
);

const folder = mkdtempSync(join(tmpdir(), 'fakebook-topology-'));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

async function redisWith(...lines: string[]) {
  const server = await startServer(lines);
  onTestFinished(server.remove);
  return server;
}

/** Takes the settings as an operator gives them, and uses requests, jobs and the live channel. */
async function expectToWork(settings: Settings) {
  const site = await openSite({}, { ...loadConfig(settings, folder), dataDir: folder });
  const [ada, ben] = await site.friends('Ada', 'Ben');
  const listener = site.fakebook.system.store.subscriberConnection(5000);
  await listener.subscribe(site.fakebook.system.store.liveChannel).finally(() => listener.disconnect());
  const post = await ada.posts('Picnic on Sunday');
  await site.settle();
  expect((await ben.opens('/')).postIds).toEqual([post]);
}

/** The one line with which `serve` gives up. */
async function refusalOf(settings: Settings) {
  const { stdout, stderr, exitCode } = await commandLine(settings).run(['serve']);
  expect({ stdout, stderr, exitCode }).toEqual({
    stdout: '',
    stderr: expect.stringMatching(/^error: Cannot use Redis: .*\n$/),
    exitCode: 1,
  });
  return stderr;
}

function certificate(name: string, more = '') {
  const request = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1 -subj /CN=${name}`;
  const args = `${request} -keyout ${name}.key -out ${name}.pem ${more}`.trim().split(' ');
  execFileSync('openssl', args, { cwd: folder, stdio: 'pipe' });
  return join(folder, `${name}.pem`);
}

test('TLS works with the server’s own CA, and another CA is refused', async () => {
  const [ca, port] = [certificate('ca'), await freePort()];
  await redisWith(
    `tls-port ${port}`,
    `tls-cert-file "${certificate('redis', '-CA ca.pem -CAkey ca.key -addext subjectAltName=IP:127.0.0.1')}"`,
    `tls-key-file "${join(folder, 'redis.key')}"`,
    'tls-auth-clients no',
  );
  const REDIS_URL = `rediss://127.0.0.1:${port}`;
  await expectToWork({ REDIS_URL, REDIS_CA_FILE: ca });
  expect(await refusalOf({ REDIS_URL, REDIS_CA_FILE: certificate('other') })).toContain('certificate');
});

test('an ACL user gets in with special characters in its password, and a wrong one is not repeated', async () => {
  const { redis, port } = await redisWith();
  await redis.acl('SETUSER', 'family', 'on', `>${AWKWARD_PASSWORD}`, '~*', '&*', '+@all', '-@admin');
  await redis.acl('SETUSER', 'default', 'off');
  await expectToWork({
    REDIS_URL: `redis://family:${encodeURIComponent(AWKWARD_PASSWORD)}@127.0.0.1:${port}`,
  });

  const refusal = await refusalOf({ REDIS_URL: `redis://family:mistyped@127.0.0.1:${port}` });
  expect(refusal).toContain('WRONGPASS');
  expect(refusal).not.toContain('mistyped');
});

test('a password works without a user', async () => {
  const { redis, port } = await redisWith();
  await redis.config('SET', 'requirepass', AWKWARD_PASSWORD);
  await expectToWork({ REDIS_URL: `redis://:${encodeURIComponent(AWKWARD_PASSWORD)}@127.0.0.1:${port}` });
});

test('everything goes to the numbered database, and a number out of range is refused', async () => {
  const { redis, port } = await redisWith();
  await expectToWork({ REDIS_URL: `redis://127.0.0.1:${port}/3` });
  expect(await refusalOf({ REDIS_URL: `redis://127.0.0.1:${port}/99` })).toContain('out of range');
  expect((await redis.info('keyspace')).match(/^db\d+/gm)).toEqual(['db3']);
});

test('a unix socket works', async () => {
  const socket = join(folder, 'redis.sock');
  await redisWith(`unixsocket "${socket}"`);
  await expectToWork({ REDIS_URL: `unix://${socket}` });
});

test.runIf(hasIPv6)('an IPv6 address works', async () => {
  const { port } = await redisWith('bind 127.0.0.1 ::1');
  await expectToWork({ REDIS_URL: `redis://[::1]:${port}` });
});

test('two prefixes in one Redis share no key, channel or queue', async () => {
  const { redis, port } = await redisWith();
  const redisUrl = `redis://127.0.0.1:${port}`;
  const family = await openNetwork({ redisUrl, prefix: 'family:' });
  const club = await openSite({}, { redisUrl, prefix: 'club:' });
  const listener = redis.duplicate().on('error', () => {});
  onTestFinished(() => listener.disconnect());
  const channels = new Set<string>();
  await listener.on('pmessage', (_pattern, channel) => channels.add(channel)).psubscribe('*');

  const [ada, ben] = await family.friends('Ada', 'Ben');
  await family.fakebook.posts.publish(ada, { text: 'For the family' });
  const [cy, di] = await club.friends('Cy', 'Di');
  await cy.posts('For the club');
  await club.settle();
  expect(
    await family.fakebook.system.tasks.backlog(),
    'jobs that the club’s workers left alone',
  ).toBeGreaterThan(0);

  await family.settle();
  expect(await family.feedTexts(ben)).toEqual(['For the family']);
  expect(await club.feedTexts(di.id)).toEqual(['For the club']);
  expect((await redis.keys('*')).filter((key) => !/^(family|club):/.test(key))).toEqual([]);
  await expect.poll(() => [...channels].sort()).toEqual(['club:live:0', 'family:live:0']);
});

test('serving warns of a Redis that may evict keys or keeps nothing on disk', async () => {
  const { port } = await redisWith('appendonly no', 'maxmemory-policy allkeys-lru');
  const { stop } = await commandLine({ REDIS_URL: `redis://127.0.0.1:${port}` }).serve();
  const { stdout } = await stop();
  expect(stdout).toContain('Set its maxmemory-policy to noeviction');
  expect(stdout).toContain('Set its appendonly to yes');
});

test('Sentinels lead to their master, and a name that they do not know is refused', async () => {
  const { master, settings, remove } = await startSentinels();
  onTestFinished(remove);
  await expectToWork(settings);
  expect(await master.redis.dbsize()).toBeGreaterThan(0);
  expect(await refusalOf({ ...settings, REDIS_SENTINEL_NAME: 'other' })).toContain('REDIS_SENTINEL_NAME');
});

test.each([
  ['REDIS_URL', 'redis://', {}],
  ['REDIS_SENTINELS', '', { REDIS_SENTINEL_NAME: 'main' }],
  ['REDIS_CLUSTER', '', {}],
])('a dead address in %s gives one line that names the setting', async (name, scheme, more) => {
  const { port, kill } = await redisWith();
  await kill();
  expect(await refusalOf({ [name]: `${scheme}127.0.0.1:${port}`, ...more })).toContain(`Check ${name}`);
});
