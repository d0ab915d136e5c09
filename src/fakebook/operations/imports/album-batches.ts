import { groupBy, inBatches } from '../../../platform/batches.ts';
import type { MemberId } from '../../model/ids.ts';
import { limits } from '../../model/limits.ts';
import { importKeys } from '../../storage/keys.ts';
import type { Store } from '../../storage/store.ts';
import { fingerprint } from './formats/fingerprints.ts';
import type { AlbumItem } from './formats/items.ts';
import { PostLog } from './post-log.ts';

/** Each photo's post is settled for good before any is written, so a later, fuller album adds only what is new. */
export async function albumBatches(
  store: Store,
  memberId: MemberId,
  album: AlbumItem,
): Promise<Map<string, AlbumItem['attachments']>> {
  const { redis } = store;
  const { albumPhotos } = importKeys(store, memberId);
  if (album.attachments.length === 0) return new Map();
  const settled = await redis.hmget(albumPhotos, ...album.attachments.map(({ key }) => key));
  const isBegun = settled.some(Boolean) || (await new PostLog(store).get(memberId, album.key));
  // 'lot' is part of stored fingerprints, so it stays as it is.
  const unsettled = album.attachments.filter((_, index) => !settled[index]);
  const fresh = inBatches(
    unsettled.filter(({ caption }) => !caption),
    limits.photos,
  );
  const homes = new Map(
    fresh.flatMap((batch, index) =>
      batch.map(
        ({ key }) => [key, index === 0 && !isBegun ? album.key : fingerprint('lot', batch[0]?.key)] as const,
      ),
    ),
  );
  // A photo with a caption has a post to itself, whose text that is.
  for (const { key, caption } of unsettled) if (caption) homes.set(key, fingerprint('lot', key));
  if (homes.size > 0) await redis.hset(albumPhotos, homes);
  return groupBy(album.attachments, ({ key }, index) => settled[index] ?? homes.get(key) ?? album.key);
}
