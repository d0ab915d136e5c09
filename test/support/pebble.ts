import { execFileSync } from 'node:child_process';
import { Resolver } from 'node:dns/promises';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { get } from 'node:https';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { startChild } from '../../src/platform/programs/child.ts';
import { findProgram } from '../../src/platform/programs/find.ts';
import { freePort, until } from './servers.ts';

export const DOMAIN = 'family.localhost';

/** Starts one of the two programs in Pebble's package, until the test ends. */
async function start(command: string, args: string[], cwd = tmpdir()) {
  const program = await findProgram({
    name: 'Pebble',
    commands: [command],
    version: { args: ['-h'] },
    debian: { package: 'pebble', path: `usr/bin/${command}` },
    packages: { debian: 'pebble' },
    alternative: `Put ${command} on PATH`,
  });
  const env = { ...program.env, PEBBLE_VA_NOSLEEP: '1', PEBBLE_WFE_NONCEREJECT: '0' };
  const child = await startChild({ ...program, env }, args, { cwd, stdio: 'ignore' });
  onTestFinished(async () => void (await child.stop()));
}

/** A DNS server on loopback that answers every name with `address`, or with nothing. */
export async function startDns(address: string) {
  const server = `127.0.0.1:${await freePort()}`;
  await start('pebble-challtestsrv', [
    ...['-dns01', server, '-management', `127.0.0.1:${await freePort()}`],
    ...['-http01=', '-https01=', '-tlsalpn01=', '-defaultIPv6=', `-defaultIPv4=${address}`],
  ]);
  const resolver = new Resolver({ timeout: 2000, tries: 1 });
  resolver.setServers([server]);
  const isUp = () => resolver.resolve4(DOMAIN).catch((error) => error.code === 'ENODATA');
  await until(isUp, 'the DNS server');
  return { server, resolver };
}

/** A real certificate authority on loopback, and the settings that make Fakebook ask it and no other. */
export async function startPebble({ validSeconds = 90 * 24 * 3600, domainPointsTo = '127.0.0.1' } = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'fakebook-pebble-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const [acme, management, httpPort, tlsPort] = await Promise.all([1, 2, 3, 4].map(freePort));
  const selfSigned =
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1 -keyout key.pem -out cert.pem -subj /CN=pebble -addext subjectAltName=IP:127.0.0.1';
  execFileSync('openssl', selfSigned.split(' '), { cwd: folder, stdio: 'ignore' });
  const pebble = {
    listenAddress: `127.0.0.1:${acme}`,
    managementListenAddress: `127.0.0.1:${management}`,
    certificate: 'cert.pem',
    privateKey: 'key.pem',
    httpPort,
    tlsPort,
    certificateValidityPeriod: validSeconds,
  };
  writeFileSync(join(folder, 'pebble.json'), JSON.stringify({ pebble }));
  const dns = await startDns(domainPointsTo);
  await start('pebble', ['-config', 'pebble.json', '-dnsserver', dns.server], folder);

  const ca = readFileSync(join(folder, 'cert.pem'));
  const read = (port: number, path: string) =>
    new Promise<string>((resolve, reject) => {
      get({ host: '127.0.0.1', port, path, ca }, (answer) => resolve(text(answer))).on('error', reject);
    });
  await until(() => Promise.all([read(acme, '/dir'), read(management, '/roots/0')]), 'Pebble');
  return {
    url: `https://${DOMAIN}:${tlsPort}`,
    /** Signs the certificates that it gives. */
    root: await read(management, '/roots/0'),
    settings: {
      DOMAIN,
      HOST: '127.0.0.1',
      HTTP_PORT: String(httpPort),
      HTTPS_PORT: String(tlsPort),
      ACME_URL: `https://127.0.0.1:${acme}/dir`,
      ACME_ROOT: join(folder, 'cert.pem'),
    },
  };
}
