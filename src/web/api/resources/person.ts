import { z } from 'zod';
import type { Person } from '../../../fakebook/model/person.ts';
import { paths } from '../../paths.ts';
import { BASE, id, idOf } from '../schemas.ts';

export const person = z
  .object({
    id: id.nullable().describe('Null for a name in an imported chat, which stands for no member.'),
    name: z.string(),
    pictureUrl: z.string().optional(),
  })
  .meta({ id: 'Person', description: 'A member, as others see them.' });

export function presentPerson({ id, fullName, picture, isLabel }: Person): z.input<typeof person> {
  return {
    id: isLabel ? null : idOf(id),
    name: fullName,
    pictureUrl: picture && BASE + paths.photo({ kind: 'member', id }, picture, 'small'),
  };
}
