// On whichever Node runs it: builds, starts Fakebook on an empty folder, signs up, posts a photo and fetches it.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { inProject } from './project.js';

const WITHIN_MS = 180_000;
const PHOTOS = ['public/icons/touch-180.png', 'test/platform/images/fixtures/portrait-p3.heic'];

async function addressOf(server) {
  for await (const line of createInterface({ input: server.stdout })) {
    if (line.includes('is running at')) return line.match(/http:\S+/)[0];
  }
  throw new Error('Fakebook did not start.');
}

async function use(url) {
  const member = { name: 'Ada', surname: 'Lovelace', email: 'ada@example.com', password: 'long-secret' };
  const body = new URLSearchParams(member);
  const signedUp = await fetch(new URL('/signup', url), { method: 'POST', body, redirect: 'manual' });
  assert.equal(signedUp.status, 303, 'Signing up failed.');
  const cookies = signedUp.headers.getSetCookie().map((cookie) => cookie.split(';')[0]);
  const headers = { Cookie: cookies.join('; ') };

  for (const path of PHOTOS) {
    const form = new FormData();
    form.set('photos', new Blob([readFileSync(inProject(path))]), path);
    const feed = await fetch(new URL('/posts', url), { method: 'POST', body: form, headers });
    assert.equal(feed.status, 200, `${path} was refused.`);
    const [, address] =
      /src="(\/photos\/[^"]+)"/.exec(await feed.text()) ?? assert.fail('The feed has no photo.');
    const photo = await fetch(new URL(address, url), { headers });
    assert.equal(Buffer.from(await photo.arrayBuffer()).toString('latin1', 8, 12), 'WEBP');
  }
}

// A build that another Node made would hide that this one cannot.
rmSync(inProject('dist'), { recursive: true, force: true });
const folder = mkdtempSync(join(tmpdir(), 'fakebook-smoke-'));
// None of the shell's own settings get through, so no real data is reached.
const { PATH, HOME, XDG_CACHE_HOME } = process.env;
const server = spawn(process.execPath, [inProject('scripts/start.js')], {
  cwd: folder,
  env: { PATH, HOME, XDG_CACHE_HOME, PORT: '0', DATA_DIR: join(folder, 'data') },
  stdio: ['ignore', 'pipe', 'inherit'],
  timeout: WITHIN_MS,
});
const exited = once(server, 'exit');
try {
  await use(await addressOf(server));
} finally {
  server.kill();
  await exited;
  rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
}
console.log(`Fakebook works on Node ${process.versions.node}.`);
