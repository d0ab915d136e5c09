import type { Store } from './store.ts';

/** A secret of the whole network, made on first use. Of processes that race, all keep the first one's. */
export async function networkSecret(
  { redis, keys }: Store,
  name: string,
  make: () => Promise<string> | string,
): Promise<string> {
  const kept = await redis.hget(keys.secrets, name);
  if (kept) return kept;
  await redis.hsetnx(keys.secrets, name, await make());
  return String(await redis.hget(keys.secrets, name));
}
