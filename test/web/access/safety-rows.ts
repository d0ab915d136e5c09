import { audience, members, others, unblocked } from './outcomes.ts';

const reportable = (status) => ({ ...audience(status), owner: 422 });

export const safetyRows = {
  'GET /settings': members(303),
  'GET /settings/privacy': members(200),
  'POST /settings/privacy': { ...members(303), form: { messagesFrom: 'friends' } },
  'GET /settings/data': members(200),
  'POST /settings/download': members(303),
  'GET /settings/download': {
    ...members(404),
    owner: 200,
    prepare: ({ site, clients }) => clients.owner.does('/settings/download').then(site.settle),
  },
  'POST /settings/delete': { ...members(422), form: { password: 'not the password' } },

  'GET /users/:member/block': others(200),
  'POST /users/:member/block': { ...others(303), blocked: 303 },
  'POST /users/:member/unblock': others(303),
  'POST /users/:member/mute': others(303),
  'POST /users/:member/unmute': others(303),
  'POST /posts/:post/mute': audience(303),
  'POST /posts/:post/unmute': audience(303),
  'POST /messages/:conversation/mute': audience(303),
  'POST /messages/:conversation/unmute': audience(303),

  'GET /posts/:post/report': reportable(200),
  'POST /posts/:post/report': reportable(303),
  'GET /posts/:post/comments/:comment/report': reportable(200),
  'POST /posts/:post/comments/:comment/report': reportable(303),
  'GET /messages/:conversation/:number/report': reportable(200),
  'POST /messages/:conversation/:number/report': reportable(303),
  'GET /users/:member/report': { ...unblocked(200), owner: 422 },
  'POST /users/:member/report': others(303),
};
