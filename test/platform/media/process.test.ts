import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { getPriority } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { MediaConverter } from '../../../src/platform/media/converter.ts';
import { run } from '../../../src/platform/media/run.ts';
import { newFolder, saved } from './workbench.ts';

vi.setConfig({ testTimeout: 120_000 });

const ffmpeg = { command: 'ffmpeg', env: process.env };
const limits = { ms: 100_000, megabytes: 1500 };
const endless = '-re -f lavfi -i nullsrc=size=16x16 -f null -'.split(' ');

function script(folder: string, name: string, body: string): string {
  writeFileSync(join(folder, name), `#!/bin/sh\n${body}\n`, { mode: 0o755 });
  return join(folder, name);
}

test('ffmpeg is ended at its limit on time', async () => {
  await expect(run(ffmpeg, endless, { limits: { ...limits, ms: 300 } })).rejects.toMatchObject({
    fault: 'tooDemanding',
  });
});

test.runIf(process.platform === 'linux')('ffmpeg fails at its limit on memory', async () => {
  const greedy =
    '-f lavfi -i color=size=4000x4000:duration=2 -vf noise=alls=1:allf=t,reverse -f null -'.split(' ');
  await expect(run(ffmpeg, greedy, { limits: { ...limits, megabytes: 300 } })).rejects.toMatchObject({
    fault: 'tooDemanding',
  });
});

test.runIf(process.platform === 'linux')(
  'it runs at low priority, and is not given the settings',
  async () => {
    const command = script(newFolder(), 'ffmpeg', 'echo "$(nice) $SMTP_URL"');
    const said = await run({ command, env: { ...process.env, SMTP_URL: 'secret' } }, [], { limits });
    expect(said.trim()).toBe(String(Math.min(19, getPriority() + 10)));
  },
);

test.runIf(process.platform === 'linux')('it ends when the process that started it is killed', async () => {
  const command = script(newFolder(), 'ffmpeg', 'echo $$; exec ffmpeg "$@"');
  const program = `import { run } from '${new URL('../../../src/platform/media/run.ts', import.meta.url)}';
    run({ command: '${command}', env: process.env }, ${JSON.stringify(endless)}, { limits: ${JSON.stringify(limits)}, onLine: console.log });`;
  const parent = spawn(process.execPath, ['--import', 'tsx', saved(program, 'parent.mjs')]);
  onTestFinished(() => void parent.kill());
  const status = `/proc/${Number(await once(parent.stdout, 'data'))}/status`;
  const isRunning = () => existsSync(status) && !readFileSync(status, 'utf8').includes('zombie');
  expect(isRunning()).toBe(true);
  parent.kill('SIGKILL');
  await expect.poll(isRunning, { timeout: 60_000 }).toBe(false);
});

test('without ffmpeg, and no way to fetch it, the line that installs it is given until it is there', async () => {
  const folder = newFolder();
  vi.stubEnv('PATH', folder).stubEnv('XDG_CACHE_HOME', folder);
  onTestFinished(() => void vi.unstubAllEnvs());
  const converter = new MediaConverter();
  expect(converter.availability().state).toBe(existsSync('/etc/debian_version') ? 'coming' : 'missing');

  await expect(converter.probe('upload')).rejects.toMatchObject({ fault: 'noFfmpeg' });
  expect(converter.availability()).toEqual({
    state: 'missing',
    problem: expect.stringMatching(/^ffmpeg is not installed.* run: .+ ffmpeg$/),
  });

  for (const name of ['ffmpeg', 'ffprobe']) script(folder, name, 'echo version 7.1 --disable-gpl');
  expect(converter.availability()).toEqual({ state: 'ready' });
  await expect(converter.probe('upload')).rejects.toMatchObject({ fault: 'noFfmpeg' });
  expect(converter.availability()).toMatchObject({ problem: expect.stringContaining('cannot write H.264') });
});
