import type { Request } from 'express';
import { z } from 'zod';
import { Refusal } from '../../fakebook/model/errors.ts';
import type { GroupId } from '../../fakebook/model/ids.ts';
import type { ChatSummary } from '../../fakebook/operations/imports/formats/whatsapp/whatsapp.ts';
import { isZone } from '../../platform/time/zones.ts';
import { fields, optional, optionalId, text } from './input.ts';

const chatForm = fields({
  me: optional,
  zone: text,
  dates: z.enum(['day-first', 'month-first']).optional(),
  group: z.union([z.literal('new'), optionalId<GroupId>()]).optional(),
  name: text.default(''),
  submission: optional,
});

/** The answers to a chat's preview. They are checked here too, so that a refused form starts no group. */
export function chatFormOf(req: Request, chat: ChatSummary) {
  const { me, zone, dates, group, name, submission } = chatForm(req.body);
  if (me !== '' && !chat.senders.some((sender) => sender.name === me))
    throw new Refusal({ code: 'import-me-unanswered' }, 'me');
  if (!dates && !chat.dateOrder) throw new Refusal({ code: 'import-no-date-order' }, 'dates');
  if (!isZone(zone)) throw new Refusal({ code: 'import-unknown-zone', zone }, 'zone');
  return {
    me: me || undefined,
    zone,
    dates,
    groupId: group === 'new' ? undefined : group,
    newGroup: group === 'new' ? { name, submission } : undefined,
  };
}
