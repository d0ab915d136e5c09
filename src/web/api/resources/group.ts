import { z } from 'zod';
import type { GroupPerson, GroupView } from '../../../fakebook/content/groups/group-reader.ts';
import { GROUP_STANDINGS, PRIVACIES } from '../../../fakebook/model/group.ts';
import { paths } from '../../paths.ts';
import { BASE, id, idOf } from '../schemas.ts';
import { person, presentPerson } from './person.ts';

export const privacy = z.enum(PRIVACIES);
export const groupStanding = z.enum(GROUP_STANDINGS);

export const group = z
  .object({
    id,
    name: z.string(),
    about: z.string(),
    privacy,
    coverUrl: z.string().optional(),
    memberCount: z.int(),
    myStanding: groupStanding.optional(),
  })
  .meta({ id: 'Group' });

export const groupMember = z.object({ member: person, standing: groupStanding }).meta({ id: 'GroupMember' });

export const presentGroup = (view: GroupView): z.input<typeof group> => ({
  id: idOf(view.id),
  name: view.name,
  about: view.about,
  privacy: view.privacy,
  coverUrl: view.cover && BASE + paths.photo({ kind: 'group', id: view.id }, view.cover, 'large'),
  memberCount: view.memberCount,
  myStanding: view.standing,
});

export const presentGroupMember = (view: GroupPerson): z.input<typeof groupMember> => ({
  member: presentPerson(view),
  standing: view.role,
});
