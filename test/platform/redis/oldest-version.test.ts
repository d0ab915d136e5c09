// Besides these, global-setup.ts holds all that the suite sends to its shared Redis to the oldest version.
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Redis } from 'ioredis';
import { describe, expect, inject, onTestFinished, test } from 'vitest';
import { packagePath } from '../../../src/platform/package.ts';
import { unpackedProgram } from '../../../src/platform/programs/debian-package.ts';
import { REDIS } from '../../../src/platform/redis/embedded/program.ts';
import { readCommandDocs, watchCommands } from '../../support/oldest-redis.ts';
import { startRedis } from '../../support/redis.ts';

const docs = await readCommandDocs(inject('redisUrl'));

/** Every call in the sources, run or not, with its quoted arguments. Any other argument stands as '?'. */
function callsIn(folder: string, extension: string, call: RegExp) {
  const files = readdirSync(packagePath(folder), { recursive: true }).filter((name) =>
    name.endsWith(extension),
  );
  return files.flatMap((file) => {
    const source = readFileSync(join(packagePath(folder), file), 'utf8');
    return [...source.matchAll(call)].map(([, name, args]) => {
      const words = args.replace(/\([^()]*\)/g, '').split(',');
      return { file, words: [name, ...words.map((word) => /^\s*['"](\w+)['"]\s*$/.exec(word)?.[1] ?? '?')] };
    });
  });
}

const ARGUMENTS = String.raw`(?=((?:[^()]|\((?:[^()]|\([^()]*\))*\))*))`;
const LUA_CALL = new RegExp(String.raw`(?:redis\.p?call|rcall)\(\s*['"](\w+)['"],?${ARGUMENTS}`, 'g');
const METHOD_CALL = new RegExp(String.raw`(?:redis|multi|master|reader|\))\s*\.(\w+)\(${ARGUMENTS}`, 'g');

describe.runIf(docs)('Redis 6.0', () => {
  test.each([
    ['our scripts', 'src', '.lua', LUA_CALL],
    ['BullMQ’s scripts', 'node_modules/bullmq/dist/cjs/scripts', '.js', LUA_CALL],
    ['our TypeScript', 'src', '.ts', METHOD_CALL],
  ])('has every command and option in %s', (_, folder, extension, call) => {
    const calls = callsIn(folder, extension, call).filter(({ words }) => docs.isCommand(words[0]));
    expect(calls.length).toBeGreaterThan(100);
    // BullMQ's relays are a feature that Fakebook does not use.
    const lacking = calls.filter(({ file, words }) => !file.startsWith('relay') && docs.lackedIn(words));
    expect(lacking.map(({ file, words }) => `${file}: ${docs.lackedIn(words)}`)).toEqual([]);
  });

  test('is known to lack newer commands and options, and values that spell them are let through', async () => {
    const server = await startRedis();
    onTestFinished(() => server.remove());
    const lacked = await watchCommands(server.url);
    const redis = new Redis({ path: server.url });
    onTestFinished(() => redis.disconnect());
    const sent = [
      'GETDEL a',
      'ZADD z XX LT 1 m',
      'LPOP l 2',
      'EXPIRE a 1 NX',
      'ZRANGE z 0 1 REV',
      'SET a 1 PXAT 9',
    ];
    for (const line of [...sent, 'SET get get NX', 'ZADD z 1 gt']) await redis.call(...line.split(' '));
    await redis.eval("return redis.call('SMISMEMBER', KEYS[1], 'm')", 1, 's');
    expect(await lacked()).toEqual([
      'EXPIRE NX',
      'GETDEL',
      'LPOP with a further argument',
      'SET PXAT',
      'SMISMEMBER',
      'ZADD LT',
      'ZRANGE REV',
    ]);
  });
});

test('an unpacked package is told where its Lua modules are, ahead of the system’s', () => {
  const root = mkdtempSync(join(tmpdir(), 'fakebook-package-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  mkdirSync(join(root, 'usr/lib/x86_64-linux-gnu'), { recursive: true });
  expect(unpackedProgram(REDIS, root).env.LUA_CPATH).toBe(`${root}/usr/lib/x86_64-linux-gnu/lua/5.1/?.so;;`);
});
