import { isZone } from '../../../platform/time/zones.ts';
import { Refusal } from '../../model/errors.ts';
import type { GroupId } from '../../model/ids.ts';
import type { ChatAnswers } from './formats/items.ts';
import type { ChatSummary } from './formats/whatsapp/whatsapp.ts';

/** With a `groupId`, the chat becomes that group's history. */
export type ChatChoices = ChatAnswers & { groupId?: GroupId };

/** Refuses to go on without what a chat's file cannot tell. Other archives need no answers. */
export function checkChoices(chat?: ChatSummary, typed: Partial<ChatChoices> = {}): ChatChoices | undefined {
  const { me, zone, dates, groupId } = typed;
  if (!chat) {
    if (groupId) throw new Refusal({ code: 'import-not-a-chat' }, 'groupId');
    return undefined;
  }
  if (me && !chat.senders.some(({ name }) => name === me))
    throw new Refusal({ code: 'import-unknown-sender', name: me }, 'me');
  if (!zone) throw new Refusal({ code: 'import-no-zone' }, 'zone');
  if (!isZone(zone)) throw new Refusal({ code: 'import-unknown-zone', zone }, 'zone');
  if (!chat.dateOrder && dates !== 'day-first' && dates !== 'month-first')
    throw new Refusal({ code: 'import-no-date-order' }, 'dates');
  return { me, zone, dates, groupId };
}
