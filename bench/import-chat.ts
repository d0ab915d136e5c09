// Generates a WhatsApp chat and one a tenth as long, and imports each into an empty network with the built command.
// Prints the times, the command's peak memory (Redis is another process), and the time to find a rare word.
//   npm run build && npx tsx bench/import-chat.ts [--messages 200000]
import { execFileSync } from 'node:child_process';
import { createWriteStream } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { parseArgs } from 'node:util';
import { withNetwork } from '../src/commands/open-network.ts';
import { loadConfig } from '../src/config/config.ts';
import { packagePath } from '../src/platform/package.ts';

const TARGETS = { seconds: 60, megabytes: 250, growth: 12 };
const TEN_YEARS_MS = 10 * 365 * 86_400_000;
const FILE_NAME = 'WhatsApp Chat with Family.txt';
const EMAIL = 'ada@example.com';
const PRINT_PEAK =
  "data:text/javascript,process.on('exit', () => console.log('peak', process.resourceUsage().maxRSS))";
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
  options: { messages: { type: 'string', default: '200000' } },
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

/** The command runs in a process of its own, with nothing of the benchmark in it. */
function importWithCommand(path: string, dataDir: string): { seconds: number; megabytes: number } {
  const command = [packagePath('dist/cli.js'), 'import', 'whatsapp', path];
  const answers = ['--as', EMAIL, '--me', 'Ada', '--zone', 'Europe/London'];
  const startedAt = performance.now();
  const output = execFileSync(process.execPath, ['--import', PRINT_PEAK, ...command, ...answers], {
    env: { PATH: process.env.PATH, NODE_OPTIONS: process.env.NODE_OPTIONS, DATA_DIR: dataDir },
    cwd: dataDir,
    encoding: 'utf8',
  });
  return {
    seconds: Math.round((performance.now() - startedAt) / 100) / 10,
    megabytes: Math.round((Number(/^peak (\d+)/m.exec(output)?.[1]) * 1024) / 1e6),
  };
}

async function run(count: number): Promise<Result> {
  const folder = await mkdtemp(join(tmpdir(), 'fakebook-chat-'));
  try {
    const [path, dataDir] = [join(folder, FILE_NAME), join(folder, 'data')];
    await pipeline(linesOf(count), createWriteStream(path));
    const config = loadConfig({ DATA_DIR: dataDir });
    const id = await withNetwork(config, ({ accounts }) =>
      accounts.signUp({ name: 'Ada', email: EMAIL, password: 'three quiet herons' }),
    );
    const { seconds, megabytes } = importWithCommand(path, dataDir);
    return await withNetwork(config, async ({ accounts, search, system }) => {
      const messages = (await accounts.imports.conversations.list(id))[0]?.count ?? 0;
      if (messages !== count) throw new Error(`${messages} of ${count} messages arrived.`);
      const startedAt = performance.now();
      const found = await search.messages.find(id, RARE_WORD);
      const searchMs = Math.round(performance.now() - startedAt);
      if (found.items.length !== 1) throw new Error('The rare word was not found.');
      const redis = Math.round((await system.store.memory()).used / 1e6);
      return { messages, seconds, 'peak memory, MB': megabytes, 'Redis, MB': redis, 'search, ms': searchMs };
    });
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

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
