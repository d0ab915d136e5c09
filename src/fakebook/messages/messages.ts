import { script } from '../../redis/script.ts';
import { refusals } from '../../wording/refusals.ts';
import type { Core } from '../core.ts';
import { NotFound, Refusal } from '../errors.ts';
import type { ConversationId, MemberId } from '../ids.ts';
import { limits, requiredText } from '../limits.ts';
import { SUBMISSION_KEPT_SECONDS, type Submitted, submissionDigest } from '../submissions.ts';
import type { Task } from '../tasks.ts';
import type { Message } from './conversation.ts';
import { participantsOf, updateInboxes } from './delivery.ts';
import type { Inbox } from './inbox.ts';

const directConversationScript = script<ConversationId>('direct-conversation');
const sendMessageScript = script<number | false>('send-message');
const markSeenScript = script<boolean>('mark-seen');

export interface MessageDraft extends Submitted {
  text: string;
}

/** Writing to conversations. */
export class Messages {
  private readonly changed: Task<{ conversationId: ConversationId }>;

  constructor(
    private readonly core: Core,
    private readonly inbox: Inbox,
  ) {
    const { store, tasks } = core;
    this.changed = tasks.define('conversation-changed', async ({ conversationId }) =>
      updateInboxes(store, conversationId, await participantsOf(store, conversationId)),
    );
  }

  /** Sends to one member, in the conversation that the two have or now begin. */
  async sendTo(senderId: MemberId, recipientId: MemberId, draft: MessageDraft): Promise<ConversationId> {
    if (senderId === recipientId) throw new Refusal(refusals.messageSelf);
    await this.core.people.get(senderId, recipientId);
    requiredText(draft.text, limits.message);
    const id = await this.openDirect(senderId, recipientId);
    await this.send(senderId, id, draft);
    return id;
  }

  /** Returns the message's number. */
  async send(senderId: MemberId, id: ConversationId, draft: MessageDraft): Promise<number> {
    const { store } = this.core;
    const { keys } = store;
    await this.inbox.summary(senderId, id);
    const text = requiredText(draft.text, limits.message);
    const message: Omit<Message, 'number'> = { senderId, text, sentAt: Date.now() };
    const digest = submissionDigest(draft.submission, [senderId, text]);

    return this.changed.rightAfter({ conversationId: id }, async () => {
      const number = await store.run(sendMessageScript, {
        keys: [
          keys.conversation(id),
          keys.participants(id),
          keys.seenMarks(id),
          keys.messages(id),
          keys.messageSubmission(id, digest ?? ''),
        ],
        args: [senderId, JSON.stringify(message), digest ? SUBMISSION_KEPT_SECONDS : 0],
      });
      if (!number) throw new NotFound();
      return number;
    });
  }

  /** Records that the member has seen the conversation up to this message. */
  async markSeen(memberId: MemberId, id: ConversationId, number: number): Promise<void> {
    const { store } = this.core;
    const keys = [store.keys.conversation(id), store.keys.participants(id), store.keys.seenMarks(id)];
    await this.changed.rightAfter({ conversationId: id }, () =>
      store.run(markSeenScript, { keys, args: [memberId, number] }),
    );
  }

  private async openDirect(a: MemberId, b: MemberId): Promise<ConversationId> {
    const { store } = this.core;
    const { keys } = store;
    const id = await store.run(directConversationScript, {
      keys: [keys.nextConversationId, keys.directConversations(a), keys.directConversations(b)],
      args: [a, b],
    });
    await store.atomically((multi) =>
      multi.hset(keys.conversation(id), 'kind', 'direct').hset(keys.participants(id), a, 0, b, 0),
    );
    return id;
  }
}
