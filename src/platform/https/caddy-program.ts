import { tmpdir } from 'node:os';
import { findProgram } from '../programs/find.ts';
import type { Program, ProgramSpec } from '../programs/program.ts';

export const CADDY: ProgramSpec = {
  name: 'Caddy',
  commands: ['caddy'],
  // A library in Caddy makes ~/.step at every run, unless it is given a folder that exists.
  version: { args: ['version'], oldest: '2.6', env: { STEPPATH: tmpdir() } },
  debian: { package: 'caddy', path: 'usr/bin/caddy' },
  packages: {
    macos: 'caddy',
    debian: 'caddy',
    fedora: 'caddy',
    redhat: 'caddy',
    alpine: 'caddy',
    arch: 'caddy',
  },
  alternative: 'DOMAIN needs it: put one from caddyserver.com on PATH',
};

export const findCaddy = (): Promise<Program> => findProgram(CADDY);
