import type { Core } from '../core.ts';
import type { Upkeep } from '../upkeep.ts';
import type { Notifier } from './notifier.ts';
import { parseTopic } from './topic.ts';

export function notificationsUpkeep({ store }: Core, notifier: Notifier): Upkeep {
  return {
    name: 'notifications',

    async erase(memberId) {
      const names = await store.redis.zrange(store.keys.notifications(memberId), '0', '-1');
      await Promise.all(names.map((name) => notifier.retract(memberId, parseTopic(name))));
    },
  };
}
