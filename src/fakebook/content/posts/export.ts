import { type AddAttachment, exportedAttachments } from '../../model/exported.ts';
import type { MemberId } from '../../model/ids.ts';
import type { Post } from '../../model/post.ts';
import type { Core } from '../../storage/core.ts';
import { isoTime } from '../../storage/upkeep.ts';

/** A member's posts, as their download holds them. */
export async function exportPosts(
  { people }: Core,
  memberId: MemberId,
  posts: Post[],
  addAttachment: AddAttachment,
): Promise<object[]> {
  const viewer = await people.around(
    memberId,
    posts.flatMap(({ wallId }) => wallId ?? []),
  );
  return posts.map((post) => {
    const { id, text, format, audience, groupId, albumId, album, event, poll, isScheduled } = post;
    return {
      ...{ groupId, albumId, album, event, poll, isScheduled, id, text, format, audience },
      publishedAt: isoTime(post.publishedAt),
      to: post.wallId && (viewer.person(post.wallId)?.fullName ?? ''),
      ...exportedAttachments(post, addAttachment),
    };
  });
}
