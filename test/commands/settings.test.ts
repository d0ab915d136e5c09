import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { commandLine } from '../support/command.ts';
import { openNetwork } from '../support/fakebook.ts';
import { startRedis } from '../support/redis.ts';
import { openSmtp, PUBLIC_URL } from '../support/smtp.ts';

async function openScene() {
  const redis = await startRedis();
  onTestFinished(() => redis.remove());
  return { redisUrl: redis.url, ...commandLine({ REDIS_URL: redis.url }) };
}

test('a misspelt setting is warned of at start; doctor finds it, and a mail server that is down', async () => {
  const { folder, serve, run } = await openScene();
  writeFileSync(join(folder, '.env'), 'signup=invite');
  expect((await (await serve()).stop()).stderr).toMatch(/^warning: signup .* SIGNUP\?/);

  const smtp = await openSmtp();
  await smtp.stop();
  const { stdout, exitCode } = await run(['doctor'], { SMTP_URL: smtp.url, PUBLIC_URL });
  expect(stdout).toMatch(/- signup .* SIGNUP\?\n- The mail server refused the connection/);
  expect(exitCode).toBe(1);
});

test('a ~ that no shell expanded is the home folder in every argument', async () => {
  const { folder, redisUrl, run } = await openScene();
  const HOME = join(folder, 'home');
  mkdirSync(HOME);
  await (await openNetwork({ redisUrl, prefix: '' })).member('Ada');
  await run(['backup', '~/family.fakebook'], { HOME });
  expect(existsSync(join(HOME, 'family.fakebook'))).toBe(true);
  for (const command of ['restore', 'seed --graph', 'import facebook --as a@example.org']) {
    const { stderr } = await run([...command.split(' '), '~/absent'], { HOME });
    expect(stderr, command).toContain(join(HOME, 'absent'));
  }
});

test('an idle connection outlasts a proxy’s two minutes, and does not hold up stopping', async () => {
  const { url, stop } = await (await openScene()).serve();
  const response = await fetch(`${url}/robots.txt`);
  expect(await response.text()).toBe('User-agent: *\nAllow: /calendar/\nDisallow: /\n');
  expect(Number(/\d+/.exec(response.headers.get('keep-alive')))).toBeGreaterThan(120);
  expect((await stop()).exitCode).toBe(0);
});
