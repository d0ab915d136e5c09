import { z } from 'zod';
import type { MemberRecord } from '../../../fakebook/operations/admin/administration.ts';
import { id, idOf, time, timeOf } from '../schemas.ts';

export const memberRecord = z
  .object({
    id,
    name: z.string(),
    email: z.string().optional(),
    username: z.string().optional(),
    joinedAt: time,
    isAdmin: z.boolean(),
    isSuspended: z.boolean(),
    isLeaving: z.boolean().describe('They have asked to have their account deleted.'),
  })
  .meta({ id: 'MemberRecord', description: 'A member, as admins see them.' });

export const presentMemberRecord = (record: MemberRecord): z.input<typeof memberRecord> => ({
  id: idOf(record.id),
  name: record.fullName,
  email: record.email || undefined,
  username: record.username,
  joinedAt: timeOf(record.joinedAt),
  isAdmin: record.isAdmin,
  isSuspended: record.isSuspended,
  isLeaving: record.status === 'leaving',
});
