import type { Place } from '../../model/photo.ts';
import { idsOf } from '../../model/photo.ts';
import { importKeys } from '../keys.ts';
import type { Store } from '../store.ts';
import { loadEvenIfTrashed } from './trash.ts';

export async function isHeldAt(store: Store, place: Place, id: string): Promise<boolean> {
  const { redis, keys } = store;
  switch (place.kind) {
    case 'post':
      return idsOf((await loadEvenIfTrashed(store, place.id))?.photos).includes(id);
    case 'member':
      return (await redis.hmget(keys.account(place.id), 'picture', 'cover')).includes(id);
    case 'group':
      return (await redis.hget(keys.group(place.id), 'cover')) === id;
    case 'network':
      return (await redis.hget(keys.settings, 'logo')) === id;
    case 'import':
      return (await redis.sismember(importKeys(store, place.id).photos, id)) === 1;
    case 'conversation':
      return (await redis.hexists(keys.messagePhotos(place.id), id)) === 1;
  }
}
