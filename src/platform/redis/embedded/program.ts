import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { SetupError } from '../../setup-error.ts';
import type { RedisProgram } from './debian-package.ts';
import { unpackDebianPackage, unpackedProgram } from './debian-package.ts';

function runs({ command, env }: RedisProgram): boolean {
  return spawnSync(command, ['--version'], { env, stdio: 'ignore' }).status === 0;
}

function installCommand(): string {
  if (process.platform === 'darwin') return 'brew install redis';
  if (existsSync('/etc/debian_version')) return 'sudo apt-get install redis-server';
  if (existsSync('/etc/fedora-release')) return 'sudo dnf install valkey';
  if (existsSync('/etc/redhat-release')) return 'sudo dnf install redis';
  if (existsSync('/etc/alpine-release')) return 'sudo apk add redis';
  if (existsSync('/etc/arch-release')) return 'sudo pacman -S valkey';
  return 'docker compose up';
}

/** The Redis on PATH; failing that, the distribution's own package, unpacked into the user's cache. */
export async function findRedisProgram(): Promise<RedisProgram> {
  const onPath = ['redis-server', 'valkey-server'].map((command) => ({ command, env: process.env }));
  const found = [...onPath, unpackedProgram()].find(runs);
  if (found) return found;

  let problem = 'Redis is not installed';
  if (existsSync('/etc/debian_version')) {
    try {
      await unpackDebianPackage({ isUsable: runs });
      return unpackedProgram();
    } catch (error) {
      problem += `, and fetching it failed (${error instanceof Error ? error.message : error})`;
    }
  }
  throw new SetupError(`${problem}. Set REDIS_URL, or run: ${installCommand()}`);
}
