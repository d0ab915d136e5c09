import { join } from 'node:path';
import { findProgram } from '../../programs/find.ts';
import type { Program, ProgramSpec } from '../../programs/program.ts';

export const REDIS: ProgramSpec = {
  name: 'Redis',
  commands: ['redis-server', 'valkey-server'],
  version: { args: ['--version'], oldest: '6.0' },
  debian: {
    package: 'redis-tools',
    path: 'redis-server',
    linkTo: 'usr/bin/redis-check-rdb',
    // The packages of Redis 6.0 load cjson as a Lua module. Without it the server starts, and every script fails.
    env: (libraries) => ({
      LUA_CPATH: `${libraries.map((folder) => join(folder, 'lua/5.1/?.so')).join(';')};;`,
    }),
  },
  packages: {
    macos: 'redis',
    debian: 'redis-server',
    fedora: 'valkey',
    redhat: 'redis',
    alpine: 'redis',
    arch: 'valkey',
  },
  alternative: 'Set REDIS_URL',
};

export const findRedisProgram = (): Promise<Program> => findProgram(REDIS);
