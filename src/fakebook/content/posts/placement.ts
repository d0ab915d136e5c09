import { Forbidden, NotFound, Refusal } from '../../model/errors.ts';
import { isRole } from '../../model/group.ts';
import type { GroupId, MemberId, PostId } from '../../model/ids.ts';
import { checkAudience, type Post } from '../../model/post.ts';
import { ownerOf } from '../../model/visibility.ts';
import type { Core } from '../../storage/core.ts';
import { readGroups } from '../../storage/records/groups.ts';
import type { PostReader } from './reader.ts';

/** Where a post is meant to go. An album, else a group, else a wall settles its audience. */
export interface Destination {
  audience?: string;
  wallId?: MemberId;
  groupId?: GroupId;
  /** The album or the event that it adds to. */
  albumId?: PostId;
}

export type Placement = Pick<Post, 'audience' | 'wallId' | 'groupId' | 'albumId' | 'albumOwnerId'>;

/** Refuses a place where the author may not write. */
export async function placementFor(
  core: Core,
  reader: PostReader,
  authorId: MemberId,
  destination: Destination,
): Promise<Placement> {
  const { albumId, groupId } = destination;
  if (albumId) {
    const { post: root } = await reader.visible(authorId, albumId);
    if (!(root.album || root.event) || root.isScheduled || root.history) throw new NotFound();
    const isOnWall = root.audience === 'friends' && ownerOf(root) !== authorId;
    return {
      audience: root.audience,
      groupId: root.groupId,
      wallId: isOnWall ? ownerOf(root) : undefined,
      albumId,
      albumOwnerId: root.authorId,
    };
  }

  if (groupId) {
    const [group] = await readGroups(core.store, authorId, [groupId]);
    if (!group) throw new NotFound();
    if (!isRole(group.standing)) throw new Forbidden({ code: 'group-members-only' });
    return { audience: 'group', groupId };
  }

  const wallId = destination.wallId === authorId ? undefined : destination.wallId;
  if (!wallId) return { audience: checkAudience(destination.audience ?? 'friends') };
  const viewer = await core.people.around(authorId, [wallId]);
  if (!viewer.canSeeMember(wallId)) throw new NotFound();
  if (!viewer.isFriendOf(wallId)) throw new Forbidden({ code: 'wall-of-stranger' });
  if (checkAudience(destination.audience ?? 'friends') === 'me')
    throw new Refusal({ code: 'private-on-wall' }, 'audience');
  return { audience: 'friends', wallId };
}

/** Others add to an album or an event for the audience that it has, so that stays too. */
export const hasFixedAudience = (post: Post): boolean =>
  Boolean(post.wallId ?? post.groupId ?? post.albumId ?? post.album ?? post.event);

export function audienceAfterEdit(post: Post, typed: string | undefined): Post['audience'] {
  if (typed === undefined || typed === post.audience) return post.audience;
  const audience = checkAudience(typed);
  if (!hasFixedAudience(post)) return audience;
  // Whoever asks for fewer readers must not be left thinking that they have them.
  if (audience === 'me' || post.audience === 'members')
    throw new Refusal(post.wallId ? { code: 'private-on-wall' } : { code: 'fixed-audience' }, 'audience');
  return post.audience;
}
