import { concernedBy } from '../../content/messages/listeners.ts';
import type { PostVersions } from '../../content/posts/versions.ts';
import type { Facts } from '../../model/facts.ts';
import type { PostId } from '../../model/ids.ts';
import type { Core } from '../../storage/core.ts';

/** Has open pages fetch a post's card again. */
export function refreshCard({ signals }: Core, { postId }: { postId: PostId }): Promise<void> {
  return signals.postChanged(postId);
}

/** A new post is on no page yet. */
export async function refreshEditedCard(core: Core, { id, retired }: PostVersions): Promise<void> {
  if (retired.length > 0) await refreshCard(core, { postId: id });
}

export async function refreshConversation(
  { store, signals }: Core,
  fact: Facts['conversation-changed'],
): Promise<void> {
  await signals.send({
    kind: 'conversation',
    to: await concernedBy(store, fact),
    conversationId: fact.conversationId,
  });
}
