import { setTimeout as sleep } from 'node:timers/promises';
import type { Fakebook } from '../fakebook/fakebook.ts';
import { type Backoff, waitAfter } from '../platform/backoff.ts';
import { MINUTE } from '../platform/time/units.ts';

const LOOK_EVERY_MS = 2000;
const BACKOFF: Backoff = { firstMs: 2 * LOOK_EVERY_MS, longestMs: MINUTE };

/**
 * Converts videos and recordings until `closing`. One may take hours, and they go by turns of their own, so they
 * are no jobs of the queue.
 */
export async function keepConverting({ system, photos }: Fakebook, closing: AbortSignal): Promise<void> {
  let waking = new AbortController();
  closing.addEventListener('abort', () => waking.abort());
  system.facts.addListener('media-added', async () => waking.abort());

  for (let failures = 0; !closing.aborted; ) {
    waking = new AbortController();
    try {
      const hasWorked = await photos.conversions.convertNext(closing);
      failures = 0;
      if (hasWorked) continue;
    } catch (error) {
      if (!closing.aborted) system.log.warn({ err: error, failures: ++failures }, 'conversions put off');
    }
    const wait = failures > 0 ? waitAfter(failures, BACKOFF) : LOOK_EVERY_MS;
    await sleep(wait, undefined, { signal: waking.signal }).catch(() => {});
  }
}
