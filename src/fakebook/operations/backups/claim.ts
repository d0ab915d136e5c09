import { randomBytes } from 'node:crypto';
import { z } from 'zod';
import type { Store } from '../../storage/store.ts';

const NAMES_REMEMBERED = 400;

/** What is this network's at `BACKUP_TO`. Each backup holds it, so that a restored network carries on there. */
export const claimSchema = z.object({
  /** Names the network's folder. */
  id: z.string().regex(/^[0-9a-f]+$/),
  /** Its latest nightly backups. */
  backups: z.array(z.string()),
  /** A name for each life of the network, the present one first. A restore begins another. */
  owners: z.array(z.string()),
});

export type Claim = z.output<typeof claimSchema>;

const newId = (): string => randomBytes(6).toString('hex');

export const newClaim = (backups: string[] = []): Claim => ({ id: newId(), backups, owners: [newId()] });

export function withBackups(claim: Claim, names: string[]): Claim {
  return { ...claim, backups: [...new Set([...claim.backups, ...names])].slice(-NAMES_REMEMBERED) };
}

export async function readClaim({ redis, keys }: Store): Promise<Claim | undefined> {
  const json = await redis.hget(keys.backups, 'claim');
  return json ? JSON.parse(json) : undefined;
}

/** The caller holds the backup lock. */
export async function saveClaim({ redis, keys }: Store, claim: Claim): Promise<Claim> {
  await redis.hset(keys.backups, 'claim', JSON.stringify(claim));
  return claim;
}

/** After a restore. A network that only went back in time keeps its claim; any other's must not pass to it. */
export async function inheritClaim(store: Store, claim?: Claim): Promise<void> {
  if (claim && claim.id === (await readClaim(store))?.id) return;
  await store.redis.del(store.keys.backups);
  if (claim) await saveClaim(store, { ...claim, owners: [newId(), ...claim.owners] });
}
