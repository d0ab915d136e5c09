import { script } from '../../../platform/redis/script.ts';
import { Forbidden, NotFound, Refusal } from '../../model/errors.ts';
import type { ConversationId, MemberId } from '../../model/ids.ts';
import { limits } from '../../model/limits.ts';
import { optionalLine } from '../../model/typed-text.ts';
import type { Core } from '../../storage/core.ts';
import { claimId, type Submitted, submissionDigest } from '../../storage/submissions.ts';
import type { ChatChange } from './conversation.ts';
import type { Inbox } from './inbox.ts';
import { checkTakesMessages } from './permission.ts';

const changeChatScript = script<'done' | 'missing' | 'full'>('fakebook/content/messages/change-chat.lua');

export interface NewChat extends Submitted {
  name?: string;
  memberIds: MemberId[];
}

/** Conversations of several. Any participant may rename one, or add a friend of their own or, in a family, anyone. */
export class GroupChats {
  constructor(
    private readonly core: Core,
    private readonly inbox: Inbox,
  ) {}

  async start(actorId: MemberId, chat: NewChat): Promise<ConversationId> {
    const { store } = this.core;
    const name = optionalLine(chat.name ?? '', limits.name, 'name');
    const memberIds = await this.checkAddable(actorId, chat.memberIds);
    const digest = submissionDigest(chat.submission, ['chat', actorId, name, memberIds]);
    const id = await claimId<ConversationId>(store, store.keys.nextConversationId, digest);
    await this.change(actorId, id, 'started', name, memberIds);
    return id;
  }

  /** Those who are added see nothing that was said before. */
  async add(actorId: MemberId, id: ConversationId, memberIds: MemberId[]): Promise<void> {
    await this.checkIsGroup(actorId, id);
    await this.change(actorId, id, 'added', '', await this.checkAddable(actorId, memberIds));
  }

  async rename(actorId: MemberId, id: ConversationId, name: string): Promise<void> {
    await this.checkIsGroup(actorId, id);
    await this.change(actorId, id, 'renamed', optionalLine(name, limits.name, 'name'));
  }

  async leave(actorId: MemberId, id: ConversationId): Promise<void> {
    await this.checkIsGroup(actorId, id);
    await this.change(actorId, id, 'left');
  }

  private async checkIsGroup(actorId: MemberId, id: ConversationId): Promise<void> {
    if ((await this.inbox.summary(actorId, id)).kind !== 'group')
      throw new Forbidden({ code: 'chat-of-two' });
  }

  private async checkAddable(actorId: MemberId, chosen: MemberId[]): Promise<MemberId[]> {
    const ids = [...new Set(chosen)].filter((id) => id !== actorId);
    if (ids.length === 0) throw new Refusal({ code: 'nobody-chosen' }, 'members');
    if (ids.length >= limits.chat) throw new Refusal({ code: 'chat-full', limit: limits.chat }, 'members');
    const [viewer, isFamily] = await Promise.all([
      this.core.people.around(actorId, ids),
      this.core.network.isFamily(),
    ]);
    if (!isFamily && !ids.every((id) => viewer.isFriendOf(id)))
      throw new Forbidden({ code: 'only-friends' }, 'members');
    await Promise.all(ids.map((id) => checkTakesMessages(this.core, actorId, id)));
    return ids;
  }

  private async change(
    actorId: MemberId,
    id: ConversationId,
    change: ChatChange,
    name = '',
    ids: MemberId[] = [],
  ): Promise<void> {
    const { store } = this.core;
    const { conversation, participants, seenMarks, messages } = store.keys;
    const call = {
      keys: [conversation, participants, seenMarks, messages].map((key) => key(id)),
      args: [change, actorId, Date.now(), name, limits.chat, ...ids],
    };
    await store.redis.sadd(store.keys.touchedConversations(actorId), id);
    const leaverId = change === 'left' ? actorId : undefined;
    const outcome = await this.core.facts.state(
      'conversation-changed',
      { conversationId: id, leaverId },
      () => store.run(changeChatScript, call),
    );
    if (outcome === 'missing') throw new NotFound();
    if (outcome === 'full') throw new Refusal({ code: 'chat-full', limit: limits.chat }, 'members');
  }
}
