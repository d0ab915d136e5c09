import { once } from 'node:events';
import { connect } from 'node:net';
import { createInterface } from 'node:readline';
import { Redis } from 'ioredis';

/** Ubuntu 22.04 has 6.0.16. BullMQ needs LPOS, which came in this one. */
export const OLDEST_REDIS = '6.0.6';

/** Sent for what they add, by callers that go on when they are refused. */
const OPTIONAL = ['CLIENT SETINFO', 'CLIENT UNPAUSE', 'CLIENT PAUSE WRITE', 'COMMAND DOCS'];

const isNewer = (version = '0') => version.localeCompare(OLDEST_REDIS, 'en', { numeric: true }) > 0;

/** A map, as RESP2 spells it. */
const fieldsOf = (list = []) =>
  Object.fromEntries(list.flatMap((name, index) => (index % 2 ? [] : [[name, list[index + 1]]])));

function newerTokens(args, isParentNewer = false): string[] {
  return args.flatMap(({ token, since, arguments: inner = [] }) => {
    const isNew = isParentNewer || isNewer(since);
    return [...(token && isNew ? [token] : []), ...newerTokens(inner.map(fieldsOf), isNew)];
  });
}

function ruleOf(doc) {
  const { since, subcommands, arguments: list = [] } = fieldsOf(doc);
  const args = list.map(fieldsOf);
  const firstOption = args.findIndex(({ flags, token }) => token || flags?.includes('optional'));
  const next = args[firstOption];
  return {
    isNewer: isNewer(since),
    subcommands: subcommands && fieldsOf(subcommands),
    /** These are keys and values, whatever they spell. */
    positional: firstOption < 0 ? args.length : firstOption,
    /** As in `LPOP key count`. */
    takesNoMore: Boolean(
      next && isNewer(next.since) && firstOption === args.length - 1 && !next.token && !next.arguments,
    ),
    tokens: newerTokens(args),
  };
}

/** Judges commands by the server's own COMMAND DOCS. Undefined for a server before 7.0, which has none. */
export async function readCommandDocs(path: string) {
  const redis = new Redis({ path, protocol: 2 });
  const reply = await redis.call('COMMAND', 'DOCS').catch((error) => {
    if (!/unknown subcommand/i.test(error.message)) throw error;
  });
  redis.disconnect();
  if (!reply) return undefined;

  const rules = new Map();
  for (const [name, doc] of Object.entries(fieldsOf(reply))) {
    rules.set(name, ruleOf(doc));
    for (const [sub, subDoc] of Object.entries(rules.get(name).subcommands ?? {}))
      rules.set(sub, ruleOf(subDoc));
  }

  /** The part of a command that the oldest Redis lacks, if there is one. */
  function tooNew([command, ...args]: string[]): string | undefined {
    let name = command.toLowerCase();
    if (rules.get(name)?.subcommands && args.length > 0) name += `|${args.shift().toLowerCase()}`;
    const [rule, label] = [rules.get(name), name.toUpperCase().replace('|', ' ')];
    if (!rule) return undefined;
    if (rule.isNewer) return label;
    let options = args.slice(rule.positional).map((word) => word.toUpperCase());
    if (rule.takesNoMore && options.length > 0) return `${label} with a further argument`;
    // What follows ZADD's first score is members.
    const firstScore = name === 'zadd' ? options.findIndex((word) => /^[-+]?(\d|INF)/.test(word)) : -1;
    if (firstScore >= 0) options = options.slice(0, firstScore);
    const option = options.find((word) => rule.tokens.includes(word));
    return option && `${label} ${option}`;
  }

  return {
    isCommand: (name: string) => rules.has(name.toLowerCase()),
    lackedIn(words: string[]) {
      const lacked = tooNew(words);
      return OPTIONAL.includes(lacked) ? undefined : lacked;
    },
  };
}

/** Hears all that a Redis is sent, from scripts too. The function it returns ends that, and lists what was too new. */
export async function watchCommands(path: string): Promise<() => Promise<string[]>> {
  const docs = await readCommandDocs(path);
  if (!docs) return async () => [];
  const lacked = new Set<string>();
  const judge = (words: string[]) => lacked.add(docs.lackedIn(words));

  // Not ioredis's monitor, which takes apart every argument of every script.
  const socket = connect(path);
  const lines = createInterface({ input: socket });
  socket.write('MONITOR\r\n');
  await once(lines, 'line');
  lines.on('line', (line) => {
    if (/^[^"]*"eval/i.test(line)) return;
    const words = [...line.matchAll(/"([^"\\]*(?:\\.[^"\\]*)*)"/g)].map(([, word]) => word);
    if (words.length > 0) judge(words);
  });

  return async () => {
    socket.write('QUIT\r\n');
    await once(socket, 'close');
    // MONITOR leaves out the administrative commands.
    const redis = new Redis({ path });
    const used = await redis.info('commandstats').finally(() => redis.disconnect());
    for (const [, name] of used.matchAll(/^cmdstat_([^:]+)/gm)) judge(name.split('|'));
    return [...lacked].filter(Boolean).sort();
  };
}
