import { expect } from 'vitest';
import type { Network } from './fakebook.ts';

/** Waits until every video and recording plays or has failed. */
export async function converted({ fakebook, settle }: Pick<Network, 'fakebook' | 'settle'>) {
  await settle();
  await expect.poll(() => fakebook.photos.conversions.backlog(), { interval: 20, timeout: 40_000 }).toBe(0);
  await settle();
}

/** Keeps videos waiting, as if another process were converting. Returns the way to let them go on. */
export async function holdConversions({ redis, keys }: Pick<Network, 'redis' | 'keys'>) {
  await redis.set(keys.lock('conversion'), 'held', 'EX', 120);
  return () => redis.del(keys.lock('conversion'));
}
