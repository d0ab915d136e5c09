// WebKit and Firefox as a distribution ships them, which Playwright cannot drive. Each gets the few commands that a
// short journey needs.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { launch } from 'puppeteer-core';
import { expect, onTestFinished } from 'vitest';
import { freePort } from './servers.ts';

interface Tab {
  open(url: string): Promise<unknown>;
  click(selector: string): Promise<unknown>;
  type(selector: string, text: string): Promise<unknown>;
  evaluate(expression: string): Promise<unknown>;
}

const onPath = (name: string) =>
  (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, name))
    .find(existsSync);

const firefox = onPath('firefox-esr') ?? onPath('firefox');
const miniBrowser = (existsSync('/usr/lib') ? readdirSync('/usr/lib') : [])
  .flatMap((folder) => ['4.1', '4.0'].map((api) => `/usr/lib/${folder}/webkit2gtk-${api}/MiniBrowser`))
  .find(existsSync);

async function openFirefox(): Promise<Tab> {
  const browser = await launch({
    browser: 'firefox',
    executablePath: firefox,
    defaultViewport: { width: 390, height: 844 },
    // Firefox calls home in many ways. Without names to look up, it reaches only the test’s own address.
    env: { ...process.env, MOZ_REMOTE_SETTINGS_DEVTOOLS: '1' },
    extraPrefsFirefox: {
      'network.dns.disabled': true,
      'network.proxy.type': 0,
      'network.trr.mode': 5,
      'network.captive-portal-service.enabled': false,
      'network.connectivity-service.enabled': false,
      'dom.push.connection.enabled': false,
      'services.settings.server': 'data:,#remote-settings-dummy/v1',
    },
  });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  return {
    open: (url) => page.goto(url),
    click: (selector) => page.click(selector),
    type: (selector, text) => page.type(selector, text),
    evaluate: (expression) => page.evaluate(expression),
  };
}

async function openWebKit(): Promise<Tab> {
  const [port, home] = await Promise.all([freePort(), mkdtemp(join(tmpdir(), 'fakebook-webkit-'))]);
  // In a process group of its own, so that the display and the browser end with it.
  const driver = spawn('xvfb-run', ['--auto-servernum', 'WebKitWebDriver', `--port=${port}`], {
    detached: true,
    stdio: 'ignore',
    env: { PATH: process.env.PATH, HOME: home, TMPDIR: home, WEBKIT_DISABLE_COMPOSITING_MODE: '1' },
  });
  const exited = once(driver, 'exit');
  onTestFinished(async () => {
    if (driver.exitCode === null) process.kill(-driver.pid);
    await exited;
    await rm(home, { recursive: true, force: true, maxRetries: 5 });
  });

  async function command(path: string, body?: object) {
    const request = body && { method: 'POST', body: JSON.stringify(body) };
    const response = await fetch(`http://127.0.0.1:${port}${path}`, request);
    const { value } = await response.json();
    if (!response.ok) throw new Error(`${path}: ${value.error} ${value.message}`);
    return value;
  }

  await expect.poll(() => command('/status')).toBeTruthy();
  const { sessionId } = await command('/session', {
    capabilities: {
      alwaysMatch: { 'webkitgtk:browserOptions': { binary: miniBrowser, args: ['--automation'] } },
    },
  });
  const session = `/session/${sessionId}`;
  await command(`${session}/window/rect`, { width: 450, height: 900 });

  async function element(selector: string) {
    const found = await command(`${session}/element`, { using: 'css selector', value: selector });
    return `${session}/element/${Object.values(found)[0]}`;
  }

  return {
    open: (url) => command(`${session}/url`, { url }),
    click: async (selector) => command(`${await element(selector)}/click`, {}),
    type: async (selector, text) => command(`${await element(selector)}/value`, { text }),
    evaluate: (expression) =>
      command(`${session}/execute/sync`, { script: `return ${expression}`, args: [] }),
  };
}

export const otherBrowsers = [
  { name: 'Firefox', openTab: openFirefox, isInstalled: Boolean(firefox) },
  {
    name: 'WebKit',
    openTab: openWebKit,
    isInstalled: Boolean(miniBrowser && onPath('WebKitWebDriver') && onPath('xvfb-run')),
  },
];
