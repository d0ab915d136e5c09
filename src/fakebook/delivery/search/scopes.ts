import { type GroupId, type MemberId, toIds } from '../../model/ids.ts';
import type { Post } from '../../model/post.ts';
import { ownerOf } from '../../model/visibility.ts';
import { joinedGroupIds } from '../../storage/records/groups.ts';
import type { Store } from '../../storage/store.ts';

/**
 * One audience. Each has indexes of its own, so a search reads only what its member may see, and costs the same in
 * a town as in a family.
 */
export type Scope = 'members' | `${'group' | 'friends' | 'me'}:${number}`;

export function scopeOf(post: Post): Scope {
  if (post.groupId) return `group:${post.groupId}`;
  return post.audience === 'members' ? 'members' : `${post.audience}:${ownerOf(post)}`;
}

export function indexesOf({ keys }: Store, scope: Scope): { posts: string; comments: string } {
  if (scope === 'members') return { posts: keys.sharedWords, comments: keys.sharedShelf('comments') };
  const [audience = '', number] = scope.split(':');
  const id = Number(number);
  return audience === 'group'
    ? { posts: keys.groupShelf(id, 'words'), comments: keys.groupShelf(id, 'comments') }
    : { posts: keys.words(id, audience), comments: keys.words(id, `${audience}:comments`) };
}

export async function scopesOpenTo(
  store: Store,
  viewerId: MemberId,
  onlyGroupId?: GroupId,
): Promise<Scope[]> {
  const [friends, groups] = await Promise.all([
    store.redis.smembers(store.keys.friends(viewerId)).then(toIds),
    joinedGroupIds(store, viewerId),
  ]);
  if (onlyGroupId) return groups.includes(onlyGroupId) ? [`group:${onlyGroupId}`] : [];
  return [
    ...groups.map((id) => `group:${id}` as const),
    'members',
    `me:${viewerId}`,
    ...[viewerId, ...friends].map((id) => `friends:${id}` as const),
  ];
}
