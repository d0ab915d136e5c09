import { z } from 'zod';
import { zoneOf } from '../../../fakebook/model/account.ts';
import { NotFound } from '../../../fakebook/model/errors.ts';
import { type Call, endpoint } from '../endpoint.ts';
import { person, presentPerson } from '../resources/person.ts';
import { id, idOf, time, timeOf } from '../schemas.ts';

const account = z
  .object({
    ...person.shape,
    id,
    firstName: z.string(),
    surname: z.string(),
    about: z.string(),
    email: z.string().optional(),
    username: z.string().optional(),
    timeZone: z.string(),
    joinedAt: time,
  })
  .meta({ id: 'Account', description: 'A member, as they see themselves.' });

async function ownAccount({ fakebook, me }: Pick<Call, 'fakebook' | 'me'>): Promise<z.input<typeof account>> {
  const own = await fakebook.accounts.own(me);
  if (!own) throw new NotFound();
  return {
    ...presentPerson(own),
    id: idOf(own.id),
    firstName: own.firstName,
    surname: own.surname,
    about: own.about,
    email: own.email || undefined,
    username: own.username,
    timeZone: zoneOf(own),
    joinedAt: timeOf(own.joinedAt),
  };
}

export const meEndpoints = [
  endpoint({
    name: 'getMe',
    method: 'get',
    path: '/me',
    tag: 'Profiles',
    summary: 'Read your own account',
    response: account,
    handle: ownAccount,
  }),

  endpoint({
    name: 'editMe',
    method: 'patch',
    path: '/me',
    tag: 'Profiles',
    summary: 'Change your name, or what you say about yourself',
    body: { firstName: z.string().optional(), surname: z.string().optional(), about: z.string().optional() },
    fieldNames: { name: 'firstName' },
    response: account,
    async handle(call) {
      const { firstName: name, surname, about } = { ...(await ownAccount(call)), ...call.body };
      await call.fakebook.accounts.updateProfile(call.me, { name, surname, about });
      return ownAccount(call);
    },
  }),
];
