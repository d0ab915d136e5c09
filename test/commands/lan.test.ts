import request from 'supertest';
import { expect, test } from 'vitest';
import { homeAddress, onLan } from '../../src/commands/serve/lan.ts';
import { loadConfig } from '../../src/config/config.ts';
import { commandLine } from '../support/command.ts';
import { freePort } from '../support/servers.ts';

const ada = { name: 'Ada', surname: 'Lovelace', email: 'ada@example.com', password: 'a long secret' };

test('--lan prints an address and a QR code, and the first account needs the printed link', async () => {
  const port = await freePort();
  const { output } = commandLine().start(['serve', '--lan'], { PORT: String(port) });
  await expect.poll(() => output.stdout).toContain('/join/');
  const [, origin, invitation] = /(http:\S+)\/join\/(\S+)\n/.exec(output.stdout);
  expect(origin).toBe(`http://${homeAddress() ?? 'localhost'}:${port}`);
  expect(output.stdout).toContain(homeAddress() ? '▄▄▄▄▄' : 'on no home network');

  const signUp = (fields) => request(`http://127.0.0.1:${port}`).post('/signup').type('form').send(fields);
  expect((await signUp(ada)).status).toBeGreaterThanOrEqual(400);
  await signUp({ ...ada, invitation }).expect(303);
});

test('the address shown is the home network’s, not a container’s or a VPN’s', () => {
  const at = (address, internal = false) => [{ address, family: 'IPv4', internal }];
  const others = {
    lo: at('127.0.0.1', true),
    docker0: at('172.17.0.1'),
    tun0: at('10.8.0.2'),
    eth1: at('169.254.3.4'),
  };
  expect(homeAddress(others)).toBeUndefined();
  expect(homeAddress({ ...others, eth0: at('203.0.113.9'), wlan0: at('10.0.0.7') })).toBe('10.0.0.7');
});

test('--lan listens everywhere, over plain HTTP, whatever the settings say', () => {
  const { folder } = commandLine();
  const config = onLan(loadConfig({ DOMAIN: 'family.localhost', PORT: '0' }, folder));
  expect(config).toMatchObject({ host: '0.0.0.0', https: undefined, publicUrl: undefined });
  expect(onLan(loadConfig({ HOST: '192.168.1.20' }, folder)).publicUrl).toBe('http://192.168.1.20:3000');
});

test('with LAN=on, doctor knows that mail has an address to link to', async () => {
  const { stdout } = await commandLine().run(['doctor'], {
    LAN: 'on',
    HOST: '192.168.1.20',
    PORT: '3000',
    SMTP_URL: `smtp://127.0.0.1:${await freePort()}`,
  });
  expect(stdout).toContain('Found 1 problem');
  expect(stdout).not.toContain('without PUBLIC_URL');
});
