import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/platform/package.ts';

function installsWith(version) {
  const pretend = `data:text/javascript,Object.defineProperty(process.versions,'node',{value:'${version}'})`;
  // With no PATH there is no npm, so nothing can be installed.
  const options = { env: { PATH: '' }, encoding: 'utf8' };
  return spawnSync(process.execPath, ['--import', pretend, packagePath('scripts/install.js')], options)
    .stderr;
}

test('a Node that is too old is told which is needed', () => {
  for (const version of ['18.20.4', '20.9.0', '20.18.3'])
    expect(installsWith(version)).toBe(
      `error: Fakebook needs Node 20.19 or newer, and this is ${version}.\n`,
    );
  for (const version of ['20.19.0', '20.20.2', '24.0.0'])
    expect(installsWith(version)).not.toContain('needs Node');
});
