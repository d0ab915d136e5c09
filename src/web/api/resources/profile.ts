import { z } from 'zod';
import type { PersonWithStanding, Profile } from '../../../fakebook/people/friendships/profiles.ts';
import { paths } from '../../paths.ts';
import { BASE, id, idOf, time, timeOf } from '../schemas.ts';
import { person, presentPerson } from './person.ts';

export const member = z
  .object({
    ...person.shape,
    id,
    standing: z
      .enum(['self', 'friend', 'asked', 'asking', 'stranger'])
      .describe('`asked` if you sent them a friend request, `asking` if they sent you one.'),
  })
  .meta({ id: 'Member', description: 'A member, and how they stand to you.' });

export const profile = z
  .object({
    ...member.shape,
    about: z.string(),
    coverUrl: z.string().optional(),
    joinedAt: time,
    friendCount: z.int(),
    mutualFriendCount: z.int(),
    isMuted: z.boolean(),
  })
  .meta({ id: 'Profile' });

export const presentMember = (view: PersonWithStanding): z.input<typeof member> => ({
  ...presentPerson(view),
  id: idOf(view.id),
  standing: view.standing,
});

export const presentProfile = (view: Profile): z.input<typeof profile> => ({
  ...presentMember(view),
  about: view.about,
  coverUrl: view.cover && BASE + paths.photo({ kind: 'member', id: view.id }, view.cover, 'large'),
  joinedAt: timeOf(view.joinedAt),
  friendCount: view.friends.count,
  mutualFriendCount: view.mutualFriends.count,
  isMuted: view.isMuted,
});
