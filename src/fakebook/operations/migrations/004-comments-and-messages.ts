import { timelineEntries } from '../../content/posts/timelines.ts';
import { indexThread } from '../../delivery/search/comment-index.ts';
import { indexImportsOf } from '../../delivery/search/imported-index.ts';
import { indexConversation } from '../../delivery/search/message-index.ts';
import { authorEntries } from '../../delivery/search/word-index.ts';
import type { ConversationId, MemberId, PostId } from '../../model/ids.ts';
import { updateIndex } from '../../storage/post-index.ts';
import { loadPosts } from '../../storage/records/posts.ts';
import { forEachId, idBatches } from '../../storage/upkeep.ts';
import { countStorage } from '../storage-use/upkeep.ts';
import type { Migration } from './migrate.ts';

/**
 * Search gains comments, messages and each post's author. Photos for all members gain a timeline of their own.
 * Each member's storage is counted. No record changes.
 */
export const commentsAndMessages: Migration = {
  to: 4,
  async run(store, _progress, core) {
    const { keys } = store;
    for await (const ids of idBatches<PostId>(store, keys.nextPostId)) {
      const posts = await loadPosts(store, ids);
      const sharedPhotos = posts.filter(({ audience, photos }) => audience === 'members' && photos);
      await updateIndex(store, timelineEntries, sharedPhotos, []);
      await updateIndex(store, authorEntries, posts, []);
      await Promise.all(posts.map(({ id }) => indexThread(store, id)));
    }
    await forEachId<ConversationId>(store, keys.nextConversationId, (id) => indexConversation(store, id));
    await forEachId<MemberId>(store, keys.nextMemberId, (id) => indexImportsOf(store, id));
    await countStorage(core);
  },
};
