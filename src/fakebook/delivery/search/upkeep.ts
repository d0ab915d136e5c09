import type { ConversationId, MemberId, PostId } from '../../model/ids.ts';
import type { Core } from '../../storage/core.ts';
import { fillIndex, isIndexed } from '../../storage/post-index.ts';
import { loadPost } from '../../storage/records/posts.ts';
import type { Store } from '../../storage/store.ts';
import type { Upkeep } from '../../storage/upkeep.ts';
import { checkEach, forEachId } from '../../storage/upkeep.ts';
import { indexThread, isThreadIndexed } from './comment-index.ts';
import { areImportsIndexed, indexImportsOf } from './imported-index.ts';
import { indexConversation, isConversationIndexed } from './message-index.ts';
import { indexesOf, type Scope } from './scopes.ts';
import { wordEntries } from './word-index.ts';

async function rebuildIndexes(store: Store): Promise<void> {
  const { redis, keys } = store;
  const drop = (scope: Scope) => redis.unlink(Object.values(indexesOf(store, scope)));
  await drop('members');
  await forEachId(store, keys.nextGroupId, (id) => drop(`group:${id}`));
  await forEachId(store, keys.nextMemberId, (id) => Promise.all([drop(`me:${id}`), drop(`friends:${id}`)]));
  await fillIndex(store, wordEntries, (post) => indexThread(store, post.id));
  await forEachId<ConversationId>(store, keys.nextConversationId, (id) => indexConversation(store, id));
  await forEachId<MemberId>(store, keys.nextMemberId, (id) => indexImportsOf(store, id));
}

async function* checkIndexes(store: Store): AsyncIterable<string> {
  const { keys } = store;
  yield* checkEach<PostId>(store, keys.nextPostId, async (id) => {
    const post = await loadPost(store, id);
    // A post's words go in together, so the first stands for the rest.
    const first = post ? wordEntries(store, post).slice(0, 1) : [];
    return [
      !(await isIndexed(store, first)) && `Post ${id} is missing from search.`,
      !(await isThreadIndexed(store, id)) && `A comment on post ${id} is missing from search.`,
    ];
  });
  yield* checkEach<ConversationId>(store, keys.nextConversationId, async (id) => [
    !(await isConversationIndexed(store, id)) && `Search is out of step with conversation ${id}.`,
  ]);
  yield* checkEach<MemberId>(store, keys.nextMemberId, async (id) => [
    !(await areImportsIndexed(store, id)) && `An imported message of member ${id} is missing from search.`,
  ]);
}

export function searchUpkeep({ store }: Core): Upkeep {
  return {
    name: 'search',
    followsLoader: true,
    rebuild: () => rebuildIndexes(store),
    check: () => checkIndexes(store),
  };
}
