import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { findCaddy } from '../../src/platform/https/caddy-program.ts';
import { commandLine } from '../support/command.ts';

/** A machine with no package manager, whose only program is a `caddy` that prints this. */
function withCaddy(version: string) {
  const { folder } = commandLine();
  writeFileSync(join(folder, 'caddy'), `#!/bin/sh\necho '${version}'`, { mode: 0o755 });
  vi.stubEnv('PATH', folder).stubEnv('XDG_CACHE_HOME', folder);
  onTestFinished(() => void vi.unstubAllEnvs());
}

test.each(['2.6.2', 'v2.10.0 h1:abc=', '(devel)'])(
  'a program on PATH at version %s is used',
  async (version) => {
    withCaddy(version);
    expect((await findCaddy()).command).toBe('caddy');
  },
);

test('one that is too old is passed over, and the error gives the line to run', async () => {
  withCaddy('v2.4.6');
  await expect(findCaddy()).rejects.toThrow(/^Caddy is older than 2\.6.* or run: \w+ .+$/);
});
