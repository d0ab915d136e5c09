import type { Core } from '../../storage/core.ts';
import { touchedBy } from '../../storage/records/posts.ts';
import type { Upkeep } from '../../storage/upkeep.ts';
import type { Notifier } from './notifier.ts';
import { parseTopic } from './topic.ts';

export function notificationsUpkeep({ store }: Core, notifier: Notifier): Upkeep {
  return {
    name: 'notifications',

    /** Their own, and their name in others' about any post. */
    async erase(memberId) {
      for (const postId of await touchedBy(store, memberId))
        await notifier.retractAbout(postId, () => true, memberId);
      const names = await store.redis.zrange(store.keys.notifications(memberId), '0', '-1');
      await Promise.all(names.map((name) => notifier.retract(memberId, parseTopic(name))));
    },
  };
}
