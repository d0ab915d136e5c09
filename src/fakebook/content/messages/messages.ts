import { Forbidden, NotFound, Refusal } from '../../model/errors.ts';
import type { ConversationId, MemberId } from '../../model/ids.ts';
import { limits } from '../../model/limits.ts';
import type { Person } from '../../model/person.ts';
import { fingerprintOf, type Upload } from '../../model/photo.ts';
import { textBeside } from '../../model/typed-text.ts';
import type { Core } from '../../storage/core.ts';
import { type Submitted, submissionDigest } from '../../storage/submissions.ts';
import { appendCall, markSeenCall, markSeenScript, openDirect, sendMessageScript } from './conversation.ts';
import type { Inbox } from './inbox.ts';
import { checkTakesMessages } from './permission.ts';

export interface MessageDraft extends Submitted {
  text: string;
  photos?: Upload[];
}

/** Writing to conversations. */
export class Messages {
  constructor(
    private readonly core: Core,
    readonly inbox: Inbox,
  ) {}

  /** Sends to one member, in the conversation that the two have or now begin. */
  async sendTo(senderId: MemberId, recipientId: MemberId, draft: MessageDraft): Promise<ConversationId> {
    if (senderId === recipientId) throw new Refusal({ code: 'message-self' });
    await checkTakesMessages(this.core, senderId, recipientId);
    textBeside(draft.photos, draft.text, limits.message);
    const id = await openDirect(this.core.store, senderId, recipientId);
    await this.send(senderId, id, draft);
    return id;
  }

  /** Returns the message's number. */
  async send(senderId: MemberId, id: ConversationId, draft: MessageDraft): Promise<number> {
    const { store, attachments } = this.core;
    await this.checkMayWrite(senderId, id);
    const text = textBeside(draft.photos, draft.text, limits.message);
    const digest = submissionDigest(draft.submission, [senderId, text, fingerprintOf(draft.photos)]);

    return attachments.attach({ kind: 'conversation', id }, draft.photos ?? [], (photos) =>
      this.core.facts.state('conversation-changed', { conversationId: id }, async () => {
        const message = { senderId, text, photos, sentAt: Date.now() };
        const [, number] = await Promise.all([
          store.redis.sadd(store.keys.touchedConversations(senderId), id),
          store.run(sendMessageScript, appendCall(store, id, message, digest)),
        ]);
        if (!number) throw new NotFound();
        this.core.activity.count('messages');
        return number;
      }),
    );
  }

  /** Records that the member has seen the conversation up to this message. */
  async markSeen(memberId: MemberId, id: ConversationId, number: number): Promise<void> {
    const { store } = this.core;

    await this.core.facts.state('conversation-changed', { conversationId: id }, () =>
      store.run(markSeenScript, markSeenCall(store, id, memberId, number)),
    );
  }

  /** Lets the others know, if they are looking. Nothing is stored. */
  async showTyping(typistId: MemberId, id: ConversationId): Promise<void> {
    const others = await this.checkMayWrite(typistId, id);
    await this.core.signals.send({
      kind: 'typing',
      to: others.map((other) => other.id),
      conversationId: id,
      typistId,
    });
  }

  /** Returns the others. */
  private async checkMayWrite(senderId: MemberId, id: ConversationId): Promise<Person[]> {
    const { kind, others } = await this.inbox.summary(senderId, id);
    if (kind === 'group') return others;
    if (!others[0]) throw new Forbidden({ code: 'nobody-left' }, 'text');
    await checkTakesMessages(this.core, senderId, others[0].id);
    return others;
  }
}
