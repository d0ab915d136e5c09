import { z } from 'zod';
import { type Call, creation, endpoint } from '../endpoint.ts';
import { message, presentMessage } from '../resources/message.ts';
import { reaction } from '../resources/post.ts';
import { idInput, listOf, pagingById, presentList } from '../schemas.ts';
import { messageDraft, oneConversation } from './conversations.ts';

const tag = 'Conversations';
const oneMessage = { ...oneConversation, message: idInput() };
const inConversation = { path: '/conversations/:conversation/messages', tag, params: oneConversation };
const onMessage = { path: `${inConversation.path}/:message`, tag, params: oneMessage };
const onReaction = { ...onMessage, path: `${onMessage.path}/reaction`, response: message };

type Target = Pick<Call<typeof oneMessage>, 'me' | 'params'>;

/** Who acts, and on which message. */
const targetOf = ({ me, params }: Target) => [me, params.conversation, params.message] as const;

const showMessage = async (call: Target & Pick<Call, 'fakebook'>) =>
  presentMessage(call.params.conversation, await call.fakebook.messages.inbox.message(...targetOf(call)));

export const messageEndpoints = [
  endpoint({
    ...inConversation,
    name: 'listMessages',
    method: 'get',
    summary: 'List a conversation’s messages, newest first',
    description: 'Reading them does not mark them as seen.',
    query: pagingById(),
    response: listOf(message),
    async handle({ fakebook, me, params, query }) {
      const { id, messages, earlier } = await fakebook.messages.inbox.get(
        me,
        params.conversation,
        query.cursor,
      );
      return presentList({ items: messages.toReversed(), next: earlier }, (one) => presentMessage(id, one));
    },
  }),

  creation({
    ...inConversation,
    name: 'sendMessage',
    summary: 'Send a message',
    limit: 'message',
    takesFiles: true,
    body: {
      ...messageDraft,
      replyTo: idInput().optional().describe('The id of the message that it answers.'),
    },
    response: message,
    create: ({ fakebook, me, params, body: { text = '', ...draft }, attachments }, submission) =>
      fakebook.messages.send(me, params.conversation, { ...draft, text, attachments, submission }),
    show: (call, number: number) => showMessage({ ...call, params: { ...call.params, message: number } }),
  }),

  endpoint({
    ...onMessage,
    name: 'getMessage',
    method: 'get',
    summary: 'Read a message',
    response: message,
    handle: showMessage,
  }),

  endpoint({
    ...onMessage,
    name: 'editMessage',
    method: 'patch',
    summary: 'Edit your message',
    description: 'What is left out stays as it is, except that `format` goes with `text`.',
    limit: 'message',
    body: {
      ...messageDraft,
      text: z.string().optional(),
      removeAttachments: z.array(z.string()).optional().describe('Their ids.'),
    },
    response: message,
    async handle(call) {
      const {
        fakebook: { messages },
        body,
      } = call;
      const { text = '', format } = body.text === undefined ? await messages.own(...targetOf(call)) : body;
      await messages.edit(...targetOf(call), { text, format, removedIds: body.removeAttachments });
      return showMessage(call);
    },
  }),

  endpoint({
    ...onMessage,
    name: 'deleteMessage',
    method: 'delete',
    summary: 'Delete your message, for everyone',
    handle: (call) => call.fakebook.messages.delete(...targetOf(call)),
  }),

  endpoint({
    ...onReaction,
    name: 'reactToMessage',
    method: 'put',
    summary: 'React to a message, or change your reaction',
    body: { reaction: reaction.optional().describe('`like` unless given.') },
    async handle(call) {
      await call.fakebook.messages.like(...targetOf(call), call.body.reaction);
      return showMessage(call);
    },
  }),

  endpoint({
    ...onReaction,
    name: 'unreactToMessage',
    method: 'delete',
    summary: 'Take back your reaction to a message',
    async handle(call) {
      await call.fakebook.messages.unlike(...targetOf(call));
      return showMessage(call);
    },
  }),
];
