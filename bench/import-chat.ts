// Generates a WhatsApp chat and one a tenth as long, and imports each into an empty network.
// Prints the times, the peak memory of this process (Redis is another), and the time to find a rare word.
//   npx tsx bench/import-chat.ts [--messages 200000]
import { execFileSync } from 'node:child_process';
import { createWriteStream } from 'node:fs';
import { mkdtemp, rm, stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';

const TARGETS = { seconds: 60, megabytes: 250, growth: 12 };
const TEN_YEARS_MS = 10 * 365 * 86_400_000;
const FILE_NAME = 'WhatsApp Chat with Family.txt';
const RARE_WORD = 'quokka';
const SENDERS = ['Ada', 'Ben', 'Gran', 'Zoë', '+44 7700 900123'];
const WORDS =
  'we are on our way see you at the café after school who has keys dinner is ready love 😀 train late again photos from Sunday'.split(
    ' ',
  );

interface Result {
  messages: number;
  seconds: number;
  'peak memory, MB': number;
  'Redis, MB': number;
  'search, ms': number;
}

const { values: options } = parseArgs({
  options: { messages: { type: 'string', default: '200000' }, measure: { type: 'string' } },
});

/** The rare word is in the oldest message, so that a search has to read them all. */
function* linesOf(count: number): Iterable<string> {
  for (let number = 0; number < count; number++) {
    const time = new Date(Date.UTC(2014, 0, 13) + (number * TEN_YEARS_MS) / count).toISOString();
    const date = `${time.slice(8, 10)}/${time.slice(5, 7)}/${time.slice(0, 4)}, ${time.slice(11, 16)}`;
    const words = Array.from(
      { length: 2 + (number % 17) },
      (_, place) => WORDS[(number * 7 + place * 5) % WORDS.length],
    );
    const text = number % 20 === 19 ? '<Media omitted>' : words.join(' ');
    yield `${date} - ${SENDERS[number % SENDERS.length]}: ${number === 0 ? RARE_WORD : text}\n`;
  }
}

/** The way of an upload: stored, previewed and imported by a worker, until no job is left. */
async function measure(folder: string): Promise<Result> {
  const { withNetwork } = await import('../src/commands/open-network.ts');
  const { loadConfig } = await import('../src/config/config.ts');
  const { startWorkers } = await import('../src/jobs/workers.ts');
  const path = join(folder, FILE_NAME);
  const { size: bytes } = await stat(path);
  const config = { ...loadConfig(), dataDir: join(folder, 'data'), redisUrl: undefined };

  return withNetwork(config, async (fakebook) => {
    const { accounts, system } = fakebook;
    const { imports } = accounts;
    const workers = startWorkers(fakebook);
    const id = await accounts.signUp({
      name: 'Ada',
      email: 'ada@example.com',
      password: 'three quiet herons',
    });
    async function reach(phase: string): Promise<void> {
      for (;;) {
        const { state } = await imports.status(id);
        if ('problem' in state && state.problem) throw new Error(state.problem);
        if (state.phase === phase && (await system.tasks.backlog()) === 0) return;
        await sleep(50);
      }
    }

    const startedAt = performance.now();
    await imports.upload(id, [{ path, name: FILE_NAME, bytes }]);
    await reach('ready');
    await imports.start(id, 'me', { chat: { me: 'Ada', zone: 'Europe/London' } });
    await reach('idle');
    const importedAt = performance.now();
    const found = await fakebook.search.messages.find(id, RARE_WORD);
    const foundAt = performance.now();
    if (found.items.length !== 1) throw new Error('The rare word was not found.');
    await workers.close();
    return {
      messages: (await imports.conversations.list(id))[0]?.count ?? 0,
      seconds: Math.round((importedAt - startedAt) / 10) / 100,
      'peak memory, MB': Math.round(process.resourceUsage().maxRSS / 1024),
      'Redis, MB': Math.round((await system.store.memory()).used / 2 ** 20),
      'search, ms': Math.round(foundAt - importedAt),
    };
  });
}

/** In a process of its own, so that each size has its own peak. */
async function run(count: number): Promise<Result> {
  const folder = await mkdtemp(join(tmpdir(), 'fakebook-chat-'));
  try {
    await pipeline(linesOf(count), createWriteStream(join(folder, FILE_NAME)));
    const again = [...process.execArgv, ...process.argv.slice(1), '--measure', folder];
    const output = execFileSync(process.execPath, again, { encoding: 'utf8' });
    const result = JSON.parse(output.trim().split('\n').at(-1) ?? '') as Result;
    if (result.messages !== count) throw new Error(`${result.messages} of ${count} messages arrived.`);
    return result;
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

if (options.measure) console.log(JSON.stringify(await measure(options.measure)));
else {
  const count = Number(options.messages);
  const [small, large] = [await run(Math.round(count / 10)), await run(count)];
  const growth = large.seconds / small.seconds;
  console.table([small, large]);
  console.log(`Ten times the messages took ${growth.toFixed(1)} times as long.`);
  if (
    large.seconds >= TARGETS.seconds ||
    large['peak memory, MB'] >= TARGETS.megabytes ||
    growth > TARGETS.growth
  ) {
    console.log(
      `That misses a target: under ${TARGETS.seconds} s and ${TARGETS.megabytes} MB, and at most ${TARGETS.growth} times.`,
    );
    process.exitCode = 1;
  }
}
