import { script } from '../../../platform/redis/script.ts';
import { exportedAttachments } from '../../model/exported.ts';
import type { PostId } from '../../model/ids.ts';
import type { Core } from '../../storage/core.ts';
import { touchedBy } from '../../storage/records/posts.ts';
import { checkEach, forEachId, isoTime, type Upkeep } from '../../storage/upkeep.ts';
import type { CommentRecords } from './records.ts';
import { commentAuthors, commentsBy } from './thread.ts';

const indexCommentsScript = script<boolean>('fakebook/content/comments/index-comments.lua');

export function commentsUpkeep({ store }: Core, records: CommentRecords): Upkeep {
  const { redis, keys } = store;
  return {
    name: 'comments',

    rebuild: () =>
      forEachId<PostId>(store, keys.nextPostId, async (id) => {
        const thread = [keys.commentRecords, keys.comments, keys.replies, keys.commenters];
        await store.run(indexCommentsScript, { keys: thread.map((key) => key(id)) });
        const authors = await commentAuthors(store, id);
        await Promise.all(authors.map(({ authorId }) => redis.sadd(keys.touchedPosts(authorId), id)));
      }),

    async export(memberId, addAttachment) {
      const comments = [];
      for (const postId of await touchedBy(store, memberId))
        comments.push(...(await commentsBy(store, postId, memberId)));
      comments.sort((a, b) => b.id - a.id);
      return {
        comments: comments.map(({ postId, text, format, writtenAt, photos, files }) => ({
          postId,
          text,
          format,
          writtenAt: isoTime(writtenAt),
          ...exportedAttachments({ photos, files }, addAttachment),
        })),
      };
    },

    async erase(memberId) {
      for (const postId of await touchedBy(store, memberId)) await records.removeAllBy(memberId, postId);
    },

    check: () =>
      checkEach<PostId>(store, keys.nextPostId, async (id) => {
        const [exists, records, topLevel, replies, authors] = await Promise.all([
          redis.exists(keys.post(id), keys.trashed(id)),
          redis.hlen(keys.commentRecords(id)),
          redis.zcard(keys.comments(id)),
          redis.zcard(keys.replies(id)),
          redis.zcard(keys.commenters(id)),
        ]);
        return [
          !exists && records > 0 && `Post ${id} is gone, but its comments are not.`,
          (topLevel + replies !== records || authors !== records) &&
            `The thread of post ${id} does not list its ${records} comments.`,
        ];
      }),
  };
}
