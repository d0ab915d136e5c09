import { type Logger, pino } from 'pino';

export type Log = Logger;

/** Only these parts of an error are logged: ioredis attaches the failed command, members' text and all. */
function describe(error: unknown): object {
  return error instanceof Error ? { type: error.name, message: error.message, stack: error.stack } : {};
}

export function createLog(level = 'warn'): Log {
  return pino({ level, serializers: { err: describe } });
}
