import { audience, members, others, ownerOnly } from './outcomes.ts';
import { SECRET } from './scene.ts';

const body = { text: 'Some words' };
const MESSAGES = '/conversations/:conversation/messages';
const message = { path: `${MESSAGES}/:number` };
const reaction = { ...audience(200), path: `${message.path}/reaction` };

export const apiMessageRows = {
  'GET /conversations': members(200),
  'POST /conversations': {
    ...members(403),
    friend: 201,
    owner: 422,
    body: { name: 'Plans', members: [':member'] },
  },
  'POST /members/:member/messages': { ...others(201), body },
  'GET /conversations/:conversation': audience(200),
  'POST /conversations/:conversation/seen': audience(204),
  [`GET ${MESSAGES}`]: audience(200),
  [`POST ${MESSAGES}`]: { ...audience(201), body },
  [`GET ${MESSAGES}/:message`]: { ...audience(200), ...message },
  [`PATCH ${MESSAGES}/:message`]: { ...ownerOnly(200), ...message, body },
  [`DELETE ${MESSAGES}/:message`]: { ...ownerOnly(204), ...message },
  [`PUT ${MESSAGES}/:message/reaction`]: reaction,
  [`DELETE ${MESSAGES}/:message/reaction`]: reaction,

  'GET /search/messages': { ...members(200), query: { q: SECRET } },
};
