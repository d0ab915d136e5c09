import type { Store } from '../../redis/store.ts';
import type { MemberId } from '../ids.ts';

/** The keys of one member's imports, which share a slot. */
export function importKeys({ keys }: Store, memberId: MemberId) {
  const key = (part: string): string => keys.imports(memberId, part);
  return {
    state: key('state'),
    lock: key('lock'),
    posts: key('posts'),
    albumPhotos: key('albumPhotos'),
    details: key('details'),
    friends: key('friends'),
    conversations: key('conversations'),
    photos: key('photos'),
    thread: (id: string) => key(`thread:${id}`),
    messages: (id: string) => key(`messages:${id}`),
  };
}
