import { type DestinationStream, type Logger, pino } from 'pino';

export type Log = Logger;

/** Redis quotes the arguments of a command that it does not know, and JSON.parse the text that it cannot read. */
function withoutQuotes({ name, message }: Error): string {
  if (name === 'SyntaxError' && message.includes('JSON')) return 'Not valid JSON';
  return message.replace(/, with args beginning with:.*/s, '');
}

/** Only these parts of an error are logged: ioredis attaches the failed command, members' text and all. */
function describe(error: unknown): object {
  if (!(error instanceof Error)) return {};
  const message = withoutQuotes(error);
  return { type: error.name, message, stack: error.stack?.replace(error.message, () => message) };
}

export function createLog(level = 'warn', destination?: DestinationStream): Log {
  return pino({ level, serializers: { err: describe } }, destination);
}
