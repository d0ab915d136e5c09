import { expect, test } from 'vitest';
import { loadConfig } from '../../src/config/config.ts';
import { commandLine } from '../support/command.ts';

const load = (env) => loadConfig(env, commandLine().folder);
const DOMAIN = 'family.example.org';

test.each([
  ['https://family.example.org/', DOMAIN],
  ['HTTP://Family.Example.ORG', DOMAIN],
  ['family.example.org.', DOMAIN],
  ['Müller.example', 'xn--mller-kva.example'],
])('DOMAIN=%s means %s', (typed, domain) => {
  expect(load({ DOMAIN: typed })).toMatchObject({
    https: { domain, host: undefined, httpPort: 80, httpsPort: 443 },
    publicUrl: `https://${domain}`,
    guardFirstAccount: true,
    warnings: undefined,
  });
});

test.each([
  [{ DOMAIN: 'family' }, 'DOMAIN must be one name'],
  [{ DOMAIN: '*.example.org' }, 'DOMAIN must be one name'],
  [{ DOMAIN: 'a.example.org, b.example.org' }, 'DOMAIN must be one name'],
  [{ DOMAIN: 'example.org/family' }, 'DOMAIN must be one name'],
  [{ DOMAIN: 'ada@example.org' }, 'DOMAIN must be one name'],
  [{ DOMAIN: '203.0.113.9' }, 'not an IP address'],
  [{ DOMAIN: 'example.org:8443' }, 'set HTTPS_PORT'],
  [{ DOMAIN, HTTPS_PORT: '80' }, 'must differ'],
  [{ DOMAIN, HTTP_PORT: '0' }, 'HTTP_PORT must be'],
  [{ DOMAIN, ACME_URL: 'ca.example.org' }, 'ACME_URL must start with'],
  [{ DOMAIN, ACME_ROOT: 'absent.pem' }, 'ACME_ROOT must be the path'],
])('%j is refused with its cause', (env, cause) => {
  expect(() => load(env)).toThrow(cause);
});

test('the address has the port, unless PUBLIC_URL says that a router forwards another', () => {
  expect(load({ DOMAIN, HTTPS_PORT: '8443' }).publicUrl).toBe(`https://${DOMAIN}:8443`);
  expect(load({ DOMAIN, HTTPS_PORT: '8443', PUBLIC_URL: `https://${DOMAIN}` })).toMatchObject({
    publicUrl: `https://${DOMAIN}`,
    warnings: undefined,
  });
  expect(load({ DOMAIN, PUBLIC_URL: 'http://other.example.org' })).toMatchObject({
    publicUrl: `https://${DOMAIN}`,
    warnings: [expect.stringContaining('PUBLIC_URL is ignored')],
  });
});

test('beside a proxy, DOMAIN is ignored with a warning, whatever it holds', () => {
  const { https, publicUrl, guardFirstAccount, warnings } = load({ DOMAIN: '*', TRUST_PROXY: 'loopback' });
  expect([https, publicUrl, guardFirstAccount]).toEqual([undefined, undefined, false]);
  expect(warnings).toEqual([expect.stringContaining('DOMAIN is ignored')]);
  expect(load({ DOMAIN, TRUST_PROXY: 'off' }).https).toBeDefined();
});
