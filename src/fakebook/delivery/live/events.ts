import { excerpt } from '../../../platform/text/clean.ts';
import { plainText } from '../../../platform/text/marks.ts';
import type { Inbox } from '../../content/messages/inbox.ts';
import type { PostReader } from '../../content/posts/reader.ts';
import { attachedLabel } from '../../model/attachment-labels.ts';
import type { ConversationId, MemberId, PostId } from '../../model/ids.ts';
import { belongsInEveryone, belongsInFeed } from '../../model/visibility.ts';
import type { Badges } from '../../people/sessions.ts';
import type { Core } from '../../storage/core.ts';
import type { Signal } from '../../storage/signals.ts';

/** What a member's browser is told. Mostly a hint: it then asks for the thing itself, by its ordinary route. */
export type LiveEvent =
  /** The stream is live. `changed` gives each watched post a time after which it has not changed. */
  | { kind: 'ready'; memberId: MemberId; changed: Record<PostId, number> }
  | { kind: 'badges'; badges: Badges }
  | { kind: 'feed' }
  | { kind: 'post'; postId: PostId }
  | {
      kind: 'conversation';
      conversationId: ConversationId;
      unread?: { number: number; from: string; text: string };
    }
  | { kind: 'typing'; conversationId: ConversationId; name: string }
  | { kind: 'ping' }
  /** The session is over. */
  | { kind: 'end' };

export interface Readers {
  core: Core;
  reader: PostReader;
  inbox: Inbox;
}

/** What a signal means to one member at this moment. Throws NotFound for what they may not see. */
export async function eventFor(
  { core, reader, inbox }: Readers,
  memberId: MemberId,
  signal: Signal,
): Promise<LiveEvent | undefined> {
  switch (signal.kind) {
    case 'badges':
      return undefined;
    case 'post':
      await reader.visible(memberId, signal.postId);
      return signal;
    case 'feed': {
      const { post, viewer } = await reader.visible(memberId, signal.postId);
      const isNews =
        belongsInFeed(viewer, post) || (belongsInEveryone(viewer, post) && (await core.network.isFamily()));
      return isNews ? { kind: 'feed' } : undefined;
    }
    case 'conversation': {
      const { id, unread, messages, isMuted } = await inbox.summary(memberId, signal.conversationId);
      const last = unread > 0 && !isMuted && !messages[0]?.change ? messages[0] : undefined;
      const preview = last && {
        number: last.number,
        from: last.sender.fullName,
        text: excerpt(plainText(last) || attachedLabel(last), 140),
      };
      return { kind: 'conversation', conversationId: id, unread: preview };
    }
    case 'typing': {
      const [{ id }, typist] = await Promise.all([
        inbox.summary(memberId, signal.conversationId),
        core.people.get(memberId, signal.typistId),
      ]);
      return { kind: 'typing', conversationId: id, name: typist.firstName };
    }
  }
}
