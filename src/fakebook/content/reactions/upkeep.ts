import { isDeepStrictEqual } from 'node:util';
import { script } from '../../../platform/redis/script.ts';
import type { PostId } from '../../model/ids.ts';
import type { Core } from '../../storage/core.ts';
import { touchedBy } from '../../storage/records/posts.ts';
import { checkEach, forEachId, isoTime, type Upkeep } from '../../storage/upkeep.ts';
import { reactCall, reactScript } from './reactions.ts';

const countReactionsScript = script<boolean>('fakebook/content/reactions/count-reactions.lua');

export function reactionsUpkeep({ store }: Core): Upkeep {
  const { redis, keys } = store;
  return {
    name: 'likes',

    rebuild: () =>
      forEachId<PostId>(store, keys.nextPostId, async (id) => {
        const [likers, commentLikes] = await Promise.all([
          redis.zrange(keys.likes(id), '0', '-1'),
          redis.zrange(keys.commentLikes(id), '0', '-1'),
          store.run(countReactionsScript, { keys: [keys.reactions(id)] }),
        ]);
        const members = [...likers, ...commentLikes.map((entry) => entry.split(':')[1])];
        await Promise.all(members.map((member) => redis.sadd(keys.touchedPosts(Number(member)), id)));
      }),

    async export(memberId) {
      const reactions = [];
      for (const postId of await touchedBy(store, memberId)) {
        const [at, reaction] = await Promise.all([
          redis.zscore(keys.likes(postId), memberId),
          redis.hget(keys.reactions(postId), String(memberId)),
        ]);
        if (at) reactions.push({ postId, reaction: reaction ?? 'like', at: isoTime(Number(at)) });
      }
      return { reactions };
    },

    async erase(memberId) {
      for (const postId of await touchedBy(store, memberId)) {
        const onComments = (await redis.zrange(keys.commentLikes(postId), '0', '-1')).filter((entry) =>
          entry.endsWith(`:${memberId}`),
        );
        await Promise.all([
          store.run(reactScript, reactCall(store, postId, memberId, '', 0)),
          redis.zrem(keys.commentLikes(postId), '', ...onComments),
        ]);
      }
    },

    check: () =>
      checkEach<PostId>(store, keys.nextPostId, async (id) => {
        const [exists, likeCount, { counts = '{}', ...reactions }] = await Promise.all([
          redis.exists(keys.post(id), keys.trashed(id)),
          redis.zcard(keys.likes(id)),
          redis.hgetall(keys.reactions(id)),
        ]);
        const tally: Record<string, number> = {};
        for (const reaction of Object.values(reactions)) tally[reaction] = (tally[reaction] ?? 0) + 1;
        return [
          !exists && likeCount > 0 && `Post ${id} is gone, but its likes are not.`,
          !isDeepStrictEqual(tally, JSON.parse(counts)) && `The reaction counts of post ${id} are wrong.`,
        ];
      }),
  };
}
