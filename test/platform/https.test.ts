import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { ID_HEADER } from '../../src/platform/https/caddy-config.ts';
import { checkHttps } from '../../src/platform/https/check.ts';
import { dnsProblem } from '../../src/platform/https/dns.ts';
import { packagePath } from '../../src/platform/package.ts';
import { DAY } from '../../src/platform/time/units.ts';
import { commandLine } from '../support/command.ts';
import { startDns } from '../support/pebble.ts';
import { freePort } from '../support/servers.ts';
import { openSite } from '../support/site.ts';

async function optionsFor(domain: string) {
  const [httpPort, httpsPort] = [await freePort(), await freePort()];
  const origin = `https://${domain}:${httpsPort}`;
  return { domain, origin, host: '127.0.0.1', httpPort, httpsPort, acmeUrl: 'https://127.0.0.1:1/dir' };
}

test.each([
  ['127.0.0.1', undefined],
  ['', expect.stringMatching(/^family\.test does not resolve\. .*add an A record/)],
  ['127.0.0.2', expect.stringMatching(/^family\.test points to 127\.0\.0\.2, .*Correct its A record/)],
])('judges a name that DNS answers with %j', async (address, problem) => {
  const { resolver } = await startDns(address);
  expect(await dnsProblem(await optionsFor('family.test'), 'ours', resolver)).toEqual(problem);
});

test('an address that forwards to this server is right, and another server there is not', async () => {
  const [{ resolver }, options] = [await startDns('127.0.0.2'), await optionsFor('family.test')];
  const router = createServer((_req, res) => res.setHeader(ID_HEADER, 'ours').end());
  onTestFinished(() => void router.close());
  await once(router.listen(options.httpPort, '127.0.0.2'), 'listening');
  expect(await dnsProblem(options, 'ours', resolver)).toBeUndefined();
  expect(await dnsProblem(options, 'another', resolver)).toContain('points to 127.0.0.2');
});

test('a certificate is a problem only once its renewal is overdue', async () => {
  const [{ folder }, options] = [commandLine(), await optionsFor('family.localhost')];
  const cwd = join(folder, 'https/certificates/127.0.0.1-1-dir/family.localhost');
  mkdirSync(cwd, { recursive: true });
  const make =
    'req -x509 -newkey ed25519 -nodes -days 90 -keyout key -out family.localhost.crt -subj /CN=family';
  execFileSync('openssl', make.split(' '), { cwd, stdio: 'ignore' });
  const after = async (days: number) => (await checkHttps(options, folder, Date.now() + days * DAY)).problems;

  expect(await after(65)).toEqual([]);
  expect(await after(80)).toEqual([expect.stringMatching(/expires on .* has not been renewed/)]);
  expect(await after(91)).toEqual([expect.stringContaining('expired on')]);
  const elsewhere = await checkHttps({ ...options, acmeUrl: 'https://127.0.0.1:2/dir' }, folder);
  expect(elsewhere.expiresAt).toBeUndefined();
});

test('the health page says what is wrong', async () => {
  const https = await optionsFor('family.localhost');
  const squatter = createServer().listen(https.httpPort, '127.0.0.1');
  onTestFinished(() => void squatter.close());
  const ada = await (await openSite({}, { https })).member('Ada');
  const page = await ada.opens('/admin/health');
  expect(page.refusal).toContain(`Port ${https.httpPort} is already in use`);
  expect(page.words).toContain('None yet');
});

const FIRST_FREE_PORT = '/proc/sys/net/ipv4/ip_unprivileged_port_start';

test.runIf(existsSync(FIRST_FREE_PORT) && Number(readFileSync(FIRST_FREE_PORT, 'utf8')) > 80)(
  'an ordinary user is told how to get port 80',
  () => {
    const script = `
      import { portProblem } from './src/platform/https/ports.ts';
      if (process.getuid() === 0) process.setuid('nobody');
      console.log((await portProblem({ host: '127.0.0.1', httpPort: 80, httpsPort: 443 })).sentence);`;
    const args = ['--import=tsx', '--input-type=module', '-e', script];
    expect(String(execFileSync(process.execPath, args, { cwd: packagePath('') }))).toMatch(
      /^This user may not listen on port 80\. Run `fakebook service install`.*\n$/,
    );
  },
);
