import type { Request } from 'express';
import { z } from 'zod';
import type { OwnInvitation } from '../../../fakebook/model/invitation.ts';
import { addressOf } from '../../render/site.ts';
import { id, idOf, time, timeOf } from '../schemas.ts';

export const invitation = z
  .object({
    code: z.string(),
    link: z.string().describe('Whoever has this can join.'),
    inviterId: id,
    usesLeft: z.int(),
    expiresAt: time,
  })
  .meta({ id: 'Invitation' });

export const presentInvitation = (req: Request, view: OwnInvitation): z.input<typeof invitation> => ({
  code: view.code,
  link: addressOf(req, `/join/${view.code}`),
  inviterId: idOf(view.inviterId),
  usesLeft: view.usesLeft,
  expiresAt: timeOf(view.expiresAt),
});
