import { expect, test } from 'vitest';
import { DEMO_LOGIN } from '../../src/commands/demo/story.ts';
import { commandLine } from '../support/command.ts';
import { Client } from '../support/site.ts';

test('the demo takes forms, though the real network waits for replicas', async () => {
  const { output } = commandLine().start(['demo'], { REDIS_WAIT: '1' });
  await expect.poll(() => output.stdout + output.stderr, { timeout: 50_000 }).toContain('is running at');
  const ada = new Client(String(output.stdout.match(/http:\S+/)));
  expect(await ada.does('/login', DEMO_LOGIN)).toBe('/');
});
