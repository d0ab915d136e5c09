import { MINUTE } from '../../../platform/time/units.ts';
import type { Core } from '../../storage/core.ts';
import type { Upkeep } from '../../storage/upkeep.ts';
import { ConversionQueue } from './queue.ts';
import { owedRecordings } from './recordings.ts';

const STUCK_AFTER_MS = 10 * MINUTE;

export function conversionsUpkeep({ store, attachments }: Core): Upkeep {
  const queue = new ConversionQueue(store);

  return {
    name: 'videos',

    async rebuild() {
      for await (const reference of owedRecordings(store)) await queue.add(reference, 'last');
    },

    async *check() {
      for await (const { place, id } of owedRecordings(store)) {
        if (!(await queue.has({ place, id })))
          yield `Recording ${id} of ${place.kind} ${place.id} waits to be converted, but is not queued.`;
      }
      const parked = await queue.count('parked');
      if (parked > 0 && attachments.media.availability().state !== 'ready')
        yield `Videos and recordings that wait for ffmpeg to be installed: ${parked}.`;
      const next = await queue.first();
      const isOverdue = next && next.turn !== 'parked' && Date.now() - next.since > STUCK_AFTER_MS;
      if (isOverdue && !(await store.redis.exists(store.keys.lock('conversion'))))
        yield 'Videos wait to be converted, but no process is converting them. Is the server or a worker running?';
    },
  };
}
