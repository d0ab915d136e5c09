export function markSeen(model, { actor, other }) {
  for (const message of model.messagesBetween(actor, other)) if (message.to === actor) message.seen = true;
}

function add(model, { actor, other, text }, sent) {
  markSeen(model, { actor, other });
  model.messages.push({ from: actor, to: other, text, seen: false, reactions: new Map(), ...sent });
}

const otherThan = (actor, { from, to }) => (from === actor ? to : from);

/** A conversation outlasts the erasing of one of its two, but not a block. */
function inConversation(model, { actor, message }) {
  const other = otherThan(actor, message);
  const isPart = [message.from, message.to].includes(actor);
  return !(isPart && (model.gone.has(other) || model.canSeeMember(actor, other))) && 'NotFound';
}

const onMessage = (model, choice) => (choice.message.deleted ? 'NotFound' : inConversation(model, choice));
const onOwn = (model, choice) =>
  onMessage(model, choice) || (choice.message.from !== choice.actor && 'Forbidden');
const toNobody = (model, { actor, message }) => model.gone.has(otherThan(actor, message)) && 'Forbidden';

export const messageActions = {
  message: {
    weight: 4,
    refusal: (model, { actor, other }) =>
      actor === other ? 'Refusal' : !model.canSeeMember(actor, other) && 'NotFound',
    async perform({ messages }, { actor, other, text }) {
      const conversation = await messages.sendTo(actor, other, { text });
      return { conversation, number: (await messages.inbox.summary(actor, conversation)).lastNumber };
    },
    apply: add,
  },
  replyToMessage: {
    weight: 4,
    needs: 'message',
    refusal: (model, choice) => inConversation(model, choice) || toNobody(model, choice),
    perform: ({ messages }, { actor, message, text }) =>
      messages.send(actor, message.conversation, { text, replyTo: message.number }),
    apply(model, { actor, message, text }, number) {
      const sent = { conversation: message.conversation, number, quoted: message };
      add(model, { actor, other: otherThan(actor, message), text }, sent);
    },
  },
  editMessage: {
    weight: 3,
    needs: 'message',
    refusal: (model, choice) => onOwn(model, choice) || toNobody(model, choice),
    perform: ({ messages }, { actor, message, text }) =>
      messages.edit(actor, message.conversation, message.number, { text }),
    apply: (_, { message, text }) => Object.assign(message, { text }),
  },
  deleteMessage: {
    weight: 3,
    needs: 'message',
    refusal: onOwn,
    perform: ({ messages }, { actor, message }) =>
      messages.delete(actor, message.conversation, message.number),
    apply: (_, { message }) =>
      Object.assign(message, { text: '', deleted: true, quoted: undefined, reactions: new Map() }),
  },
  likeMessage: {
    weight: 2,
    needs: 'message',
    refusal: (model, choice) => onMessage(model, choice) || toNobody(model, choice),
    perform: ({ messages }, { actor, message, reaction }) =>
      messages.like(actor, message.conversation, message.number, reaction),
    apply: (_, { actor, message, reaction }) => message.reactions.set(actor, reaction),
  },
  unlikeMessage: {
    weight: 1,
    needs: 'message',
    refusal: onMessage,
    perform: ({ messages }, { actor, message }) =>
      messages.unlike(actor, message.conversation, message.number),
    apply: (_, { actor, message }) => message.reactions.delete(actor),
  },
};
