import { createRequire } from 'node:module';
import type * as BullMQ from 'bullmq';

// `import` would have Node read each of BullMQ's files twice, the first time for the names that it exports.
export const { Queue, UnrecoverableError, Worker } = createRequire(import.meta.url)(
  'bullmq',
) as typeof BullMQ;
