import type { Person } from '../../model/person.ts';
import type { Reaction } from '../../model/reaction.ts';
import type { Viewer } from '../../model/viewer.ts';
import type { Conversation, Message, ReadMessage } from './conversation.ts';

/** What a reply shows of the message that it answers. */
interface Quote extends Pick<Message, 'number' | 'text' | 'format' | 'photos' | 'files'> {
  sender: Person;
  isMine: boolean;
}

export interface MessageView extends Omit<Message, 'reactions'> {
  sender: Person;
  isMine: boolean;
  /** The others for whom this is the last message seen. */
  seenBy: Person[];
  added: Person[];
  /** Missing from a reply to what is deleted, or to what the viewer may not see. */
  quote?: Quote;
  /** Of those whom the viewer can see, oldest first. */
  reactions: { person: Person; reaction: Reaction }[];
  myReaction?: Reaction;
}

function quoteOf(viewer: Viewer, { number, senderId, text, format, photos, files, isDeleted }: Message) {
  const sender = viewer.person(senderId);
  if (!sender || isDeleted) return undefined;
  return { number, text, format, photos, files, sender, isMine: senderId === viewer.id };
}

/** Undefined if its sender is hidden from the viewer. */
export function messageView(
  viewer: Viewer,
  { participantIds, seen }: Conversation,
  { quoted, reactions = [], ...message }: ReadMessage,
): MessageView | undefined {
  const sender = viewer.person(message.senderId);
  if (!sender) return undefined;
  const seenBy = participantIds.filter(
    (id) => id !== viewer.id && id !== sender.id && seen.get(id) === message.number,
  );
  return {
    ...message,
    sender,
    isMine: sender.id === viewer.id,
    seenBy: viewer.persons(seenBy),
    added: viewer.persons(message.addedIds ?? []),
    quote: quoted && quoteOf(viewer, quoted),
    reactions: reactions.flatMap(({ memberId, reaction }) =>
      viewer.persons([memberId]).map((person) => ({ person, reaction })),
    ),
    myReaction: reactions.find(({ memberId }) => memberId === viewer.id)?.reaction,
  };
}
