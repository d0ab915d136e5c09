import { z } from 'zod';
import type { ConversationId, MemberId } from '../../../fakebook/model/ids.ts';
import { type Call, creation, endpoint } from '../endpoint.ts';
import { conversation, presentConversation } from '../resources/conversation.ts';
import { textOptions } from '../resources/text.ts';
import { idInput, listOf, paging, presentList } from '../schemas.ts';
import { oneMember } from './members.ts';

export const oneConversation = { conversation: idInput<ConversationId>() };

export const messageDraft = {
  text: z.string().optional().describe('May be left out beside attachments.'),
  format: textOptions.format,
};

const tag = 'Conversations';

const showConversation = async ({ fakebook, me }: Pick<Call, 'fakebook' | 'me'>, id: ConversationId) =>
  presentConversation(await fakebook.messages.inbox.summary(me, id));

export const conversationEndpoints = [
  endpoint({
    name: 'listConversations',
    method: 'get',
    path: '/conversations',
    tag,
    summary: 'List your conversations, latest first',
    query: paging,
    response: listOf(conversation),
    handle: async ({ fakebook, me, query }) =>
      presentList(await fakebook.messages.inbox.list(me, query.cursor), presentConversation),
  }),

  creation({
    name: 'messageMember',
    path: '/members/:member/messages',
    tag,
    summary: 'Write to one member',
    description: 'Answers with the conversation that the two of you have, or now begin.',
    limit: 'message',
    takesFiles: true,
    params: oneMember,
    body: messageDraft,
    response: conversation,
    create: ({ fakebook, me, params, body: { text = '', format }, attachments }, submission) =>
      fakebook.messages.sendTo(me, params.member, { text, format, attachments, submission }),
    show: showConversation,
  }),

  creation({
    name: 'startGroupChat',
    path: '/conversations',
    tag,
    summary: 'Start a group chat',
    limit: 'message',
    body: {
      members: z.array(idInput<MemberId>()).describe('The ids of the others.'),
      name: z.string().optional(),
    },
    response: conversation,
    create: ({ fakebook, me, body }, submission) =>
      fakebook.messages.groupChats.start(me, { name: body.name, memberIds: body.members, submission }),
    show: showConversation,
  }),

  endpoint({
    name: 'getConversation',
    method: 'get',
    path: '/conversations/:conversation',
    tag,
    summary: 'Read a conversation’s details',
    params: oneConversation,
    response: conversation,
    handle: (call) => showConversation(call, call.params.conversation),
  }),

  endpoint({
    name: 'markSeen',
    method: 'post',
    path: '/conversations/:conversation/seen',
    tag,
    summary: 'Mark a conversation as seen',
    params: oneConversation,
    body: {
      upTo: idInput().optional().describe('The id of the last message seen. The latest, unless given.'),
    },
    async handle({ fakebook: { messages }, me, params, body }) {
      const { id, lastNumber } = await messages.inbox.summary(me, params.conversation);
      await messages.markSeen(me, id, body.upTo ?? lastNumber);
    },
  }),
];
