import { refusals } from '../../wording/refusals.ts';
import type { Core } from '../core.ts';
import { Forbidden, NotFound, Refusal } from '../errors.ts';
import type { ConversationId, MemberId } from '../ids.ts';
import { limits, textBeside } from '../limits.ts';
import type { Person } from '../people.ts';
import { fingerprintOf, type Upload } from '../photos/photo.ts';
import { type Submitted, submissionDigest } from '../submissions.ts';
import { appendCall, markSeenCall, markSeenScript, openDirect, sendMessageScript } from './conversation.ts';
import type { Delivery } from './delivery.ts';
import type { Inbox } from './inbox.ts';
import { checkWelcome } from './welcome.ts';

export interface MessageDraft extends Submitted {
  text: string;
  photos?: Upload[];
}

/** Writing to conversations. */
export class Messages {
  constructor(
    private readonly core: Core,
    private readonly inbox: Inbox,
    private readonly delivery: Delivery,
  ) {}

  /** Sends to one member, in the conversation that the two have or now begin. */
  async sendTo(senderId: MemberId, recipientId: MemberId, draft: MessageDraft): Promise<ConversationId> {
    if (senderId === recipientId) throw new Refusal(refusals.messageSelf);
    await checkWelcome(this.core, senderId, recipientId);
    textBeside(draft.photos, draft.text, limits.message);
    const id = await openDirect(this.core.store, senderId, recipientId);
    await this.send(senderId, id, draft);
    return id;
  }

  /** Returns the message's number. */
  async send(senderId: MemberId, id: ConversationId, draft: MessageDraft): Promise<number> {
    const { store, darkroom } = this.core;
    await this.checkMayWrite(senderId, id);
    const text = textBeside(draft.photos, draft.text, limits.message);
    const digest = submissionDigest(draft.submission, [senderId, text, fingerprintOf(draft.photos)]);

    return darkroom.attach({ kind: 'conversation', id }, draft.photos ?? [], (photos) =>
      this.delivery.rightAfter({ conversationId: id }, async () => {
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

    await this.delivery.rightAfter({ conversationId: id }, () =>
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
    if (!others[0]) throw new Forbidden(refusals.nobodyLeft, 'text');
    await checkWelcome(this.core, senderId, others[0].id);
    return others;
  }
}
