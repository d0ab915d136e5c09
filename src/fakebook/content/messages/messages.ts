import {
  type Attached,
  type Attaching,
  attachmentsOf,
  uploadsOf,
  withoutAttachments,
} from '../../model/attachment.ts';
import { Forbidden, NotFound, Refusal } from '../../model/errors.ts';
import type { ConversationId, MemberId } from '../../model/ids.ts';
import { limits } from '../../model/limits.ts';
import { fingerprintOf } from '../../model/photo.ts';
import { REACTIONS } from '../../model/reaction.ts';
import { type Formatted, textBeside } from '../../model/typed-text.ts';
import type { Core } from '../../storage/core.ts';
import { type Submitted, submissionDigest } from '../../storage/submissions.ts';
import { appendCall, markSeenCall, markSeenScript, openDirect, sendMessageScript } from './conversation.ts';
import type { ConversationView, Inbox, MessageView } from './inbox.ts';
import { checkTakesMessages } from './permission.ts';
import { changeMessage, rewriteMessage, withoutReactionOf } from './records.ts';

export interface MessageDraft extends Submitted, Formatted, Attaching {
  text: string;
  /** The number of the message that it answers. */
  replyTo?: number;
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
    textBeside(uploadsOf(senderId, draft), draft.text, limits.message);
    const id = await openDirect(this.core.store, senderId, recipientId);
    await this.send(senderId, id, draft);
    return id;
  }

  /** Returns the message's number. */
  async send(senderId: MemberId, id: ConversationId, draft: MessageDraft): Promise<number> {
    const { store, attachments, facts } = this.core;
    const { format, replyTo } = draft;
    const { lastNumber } = await this.checkMayWrite(senderId, id);
    const uploads = uploadsOf(senderId, draft);
    const text = textBeside(uploads, draft.text, limits.message);
    if (replyTo) await this.checkMayQuote(senderId, id, replyTo);
    const digest = submissionDigest(draft.submission, [senderId, text, fingerprintOf(uploads)]);

    const append = async (attached: Attached): Promise<number> => {
      const message = { senderId, text, format, ...attached, replyTo, sentAt: Date.now() };
      const [, number] = await Promise.all([
        store.redis.sadd(store.keys.touchedConversations(senderId), id),
        store.run(sendMessageScript, appendCall(store, id, message, digest)),
      ]);
      if (!number) throw new NotFound();
      this.core.activity.count('messages');
      return number;
    };

    // A fact is marked before its write, when the number can only be foreseen.
    const foreseen = { conversationId: id, number: lastNumber + 1 };
    const number = await attachments.attach({ kind: 'conversation', id }, uploads, (photos, files) =>
      facts.state('message-changed', foreseen, () =>
        facts.state('conversation-changed', { conversationId: id }, () => append({ photos, files })),
      ),
    );
    if (number !== foreseen.number)
      await facts.state('message-changed', { ...foreseen, number }, async () => {});
    return number;
  }

  /** A message that the member may edit or delete. */
  async own(memberId: MemberId, id: ConversationId, number: number): Promise<MessageView> {
    const message = await this.written(memberId, id, number);
    if (!message.isMine) throw new Forbidden({ code: 'not-yours' });
    return message;
  }

  async edit(
    senderId: MemberId,
    id: ConversationId,
    number: number,
    { text: typed, format, removedIds }: Pick<MessageDraft, 'text' | 'format'> & { removedIds?: string[] },
  ): Promise<void> {
    await this.own(senderId, id, number);
    await this.checkMayWrite(senderId, id);
    await rewriteMessage(this.core, id, number, (message) => {
      if (message.isDeleted) throw new NotFound();
      const kept = withoutAttachments(message, removedIds);
      const text = textBeside(attachmentsOf(kept), typed, limits.message);
      return {
        ...message,
        ...kept,
        text,
        format,
        editedAt: text === message.text ? message.editedAt : Date.now(),
      };
    });
  }

  /** For everyone. Its sender may do this even where they can no longer write. */
  async delete(senderId: MemberId, id: ConversationId, number: number): Promise<void> {
    const { sentAt } = await this.own(senderId, id, number);
    await rewriteMessage(this.core, id, number, () => ({
      number,
      senderId,
      sentAt,
      text: '',
      isDeleted: true,
    }));
  }

  /** Liking again with another reaction changes it. */
  async like(memberId: MemberId, id: ConversationId, number: number, typed = 'like'): Promise<void> {
    const { redis, keys } = this.core.store;
    await this.written(memberId, id, number);
    await this.checkMayWrite(memberId, id);
    const reaction = REACTIONS.find((known) => known === typed);
    if (!reaction) throw new Refusal({ code: 'bad-reaction' }, 'reaction');
    await redis.sadd(keys.touchedConversations(memberId), id);
    await changeMessage(this.core, id, number, (message) => {
      if (message.isDeleted) throw new NotFound();
      const { reactions = [] } = withoutReactionOf(memberId, message);
      return { ...message, reactions: [...reactions, { memberId, reaction }] };
    });
  }

  async unlike(memberId: MemberId, id: ConversationId, number: number): Promise<void> {
    const { myReaction } = await this.written(memberId, id, number);
    if (myReaction)
      await changeMessage(this.core, id, number, (message) => withoutReactionOf(memberId, message));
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
    const { others } = await this.checkMayWrite(typistId, id);
    await this.core.signals.send({
      kind: 'typing',
      to: others.map((other) => other.id),
      conversationId: id,
      typistId,
    });
  }

  private async checkMayWrite(senderId: MemberId, id: ConversationId): Promise<ConversationView> {
    const conversation = await this.inbox.summary(senderId, id);
    const { kind, others } = conversation;
    if (kind === 'group') return conversation;
    if (!others[0]) throw new Forbidden({ code: 'nobody-left' }, 'text');
    await checkTakesMessages(this.core, senderId, others[0].id);
    return conversation;
  }

  /** A message that was deleted while the answer was being typed does not hold the answer up. */
  private async checkMayQuote(
    senderId: MemberId,
    conversationId: ConversationId,
    number: number,
  ): Promise<void> {
    const [quoted] = await this.inbox.messages(senderId, [{ conversationId, number }], { withDeleted: true });
    if (!quoted || quoted.change) throw new Refusal({ code: 'quote-gone' }, 'text');
  }

  /** What someone wrote, and not a note of a change to the conversation. */
  private async written(viewerId: MemberId, id: ConversationId, number: number): Promise<MessageView> {
    const message = await this.inbox.message(viewerId, id, number);
    if (message.change) throw new NotFound();
    return message;
  }
}
