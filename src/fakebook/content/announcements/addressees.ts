import type { MemberId } from '../../model/ids.ts';
import type { Post } from '../../model/post.ts';
import { groupMemberIds } from '../../storage/records/groups.ts';
import { allMemberIds } from '../../storage/records/members.ts';
import type { Store } from '../../storage/store.ts';

/** Whom an announcement is for. Some of them may be blocked or away. */
export async function addresseesOf(store: Store, { groupId, authorId }: Post): Promise<MemberId[]> {
  const memberIds = await (groupId ? groupMemberIds(store, groupId) : allMemberIds(store));
  return memberIds.filter((id) => id !== authorId);
}
