import { samplePhoto } from '../../support/images.ts';
import { adminRows } from './admin-rows.ts';
import { alertRows } from './alert-rows.ts';
import { announcementRows } from './announcement-rows.ts';
import { conversionRows } from './conversion-rows.ts';
import { eventRows } from './event-rows.ts';
import { familyRows } from './family-rows.ts';
import { groupRows } from './group-rows.ts';
import { historyRows } from './history-rows.ts';
import { importRows } from './import-rows.ts';
import { invitationRows } from './invitation-rows.ts';
import { mediaRows } from './media-rows.ts';
import { messageRows } from './message-rows.ts';
import { audience, everyone, members, others, ownerOnly, unblocked } from './outcomes.ts';
import { safetyRows } from './safety-rows.ts';
import { securityRows } from './security-rows.ts';
import { singleSignOnRows } from './single-sign-on-rows.ts';
import { trashRows } from './trash-rows.ts';
import { uploadRows } from './upload-rows.ts';

const text = { text: 'Some words' };
const ofChat = (action) => ({ path: `/messages/:chat/${action}` });

/** The owner uploads a photo, which the row then asks for. */
const photoSentTo = (action, page) => ({
  path: ':photo',
  async prepare({ clients: { owner }, params }) {
    const fill = (path) => path.replace(/:(\w+)/, (_, name) => params[name]);
    await owner.uploads(fill(action), [['a.jpg', await samplePhoto({ width: 60, height: 40 })]]);
    params.photo = /\/photos\/[^" ]+/.exec((await owner.opens(fill(page))).source)[0];
  },
});

async function openStream(site, client) {
  const response = await fetch(`${site.url}/live`, {
    headers: { Cookie: client.cookie },
    redirect: 'manual',
  });
  await response.body.cancel();
  return { status: response.status, location: response.headers.get('Location') };
}

/**
 * What each role gets from each route. `:member` is the owner, and `:post`, `:comment` and `:conversation` are
 * theirs. A row's `form` is sent as the body, or as the query; `prepare` adds to the scene.
 */
export const table = {
  ...securityRows,
  ...singleSignOnRows,
  ...safetyRows,
  ...trashRows,
  ...mediaRows,
  ...messageRows,
  ...adminRows,
  ...conversionRows,
  ...eventRows,
  ...importRows,
  ...uploadRows,
  ...groupRows,
  ...historyRows,
  ...announcementRows,
  ...alertRows,
  ...familyRows,
  ...invitationRows,

  'GET /assets/:version/*name': { ...everyone(200), path: '/assets/0/app.css' },
  'GET /favicon.ico': everyone(200),
  'GET /robots.txt': everyone(200),
  'GET /healthz': everyone(200),
  'GET /readyz': everyone(200),

  'GET /': everyone(200),
  'GET /signup': everyone(303),
  'POST /signup': {
    ...everyone(422),
    form: { name: 'Olga', email: 'member1@example.com', password: 'not her password' },
  },
  'GET /login': { ...everyone(303), visitor: 200, suspended: 200 },
  'POST /login': { ...everyone(422), form: { email: 'member1@example.com', password: 'not her password' } },
  'POST /logout': everyone(303),

  'POST /posts': { ...unblocked(403), friend: 303, owner: 303, form: { ...text, wall: ':member' } },
  'GET /posts/:post': audience(200),
  'GET /posts/:post/edit': ownerOnly(200),
  'POST /posts/:post/edit': { ...ownerOnly(303), form: text },
  'GET /posts/:post/delete': ownerOnly(200),
  'POST /posts/:post/delete': ownerOnly(303),
  'POST /posts/:post/like': audience(303),
  'POST /posts/:post/unlike': audience(303),
  'GET /posts/:post/likes': audience(200),
  'GET /posts/:post/share': audience(200),
  'POST /posts/:post/share': { ...audience(303), form: { to: 'conversation-:conversation' } },

  'POST /posts/:post/comments': { ...audience(303), form: text },
  'GET /posts/:post/comments/:comment': audience(200),
  'POST /posts/:post/comments/:comment': { ...audience(303), form: text },
  'GET /posts/:post/comments/:comment/edit': ownerOnly(200),
  'POST /posts/:post/comments/:comment/edit': { ...ownerOnly(303), form: text },
  'GET /posts/:post/comments/:comment/delete': ownerOnly(200),
  'POST /posts/:post/comments/:comment/delete': ownerOnly(303),
  'POST /posts/:post/comments/:comment/like': audience(303),
  'POST /posts/:post/comments/:comment/unlike': audience(303),

  'GET /me': members(303),
  'GET /users/:member': unblocked(200),
  'GET /users/:member/friends': unblocked(200),
  'GET /users/:member/mutual': unblocked(200),

  'GET /friends': members(200),
  'GET /friends/received': members(200),
  'GET /friends/sent': members(200),
  'GET /friends/:member/remove': unblocked(200),
  'POST /friends/:member/request': others(303),
  'POST /friends/:member/accept': { ...unblocked(422), friend: 303 },
  'POST /friends/:member/decline': others(303),
  'POST /friends/:member/cancel': others(303),
  'POST /friends/:member/remove': others(303),

  'GET /messages': members(200),
  'GET /messages/:conversation': audience(200),
  'POST /messages/:conversation': { ...audience(303), form: text },
  'GET /users/:member/messages': { ...others(200), friend: 303 },
  'POST /users/:member/messages': { ...others(303), form: text },

  'POST /messages/:conversation/typing': audience(204),
  'GET /messages/new': members(200),
  'POST /messages/new': {
    ...members(403),
    friend: 303,
    owner: 422,
    form: { name: 'Us', members: ':member' },
  },
  'GET /messages/:conversation/details': { ...audience(200), ...ofChat('details') },
  'POST /messages/:conversation/add': {
    ...audience(303),
    owner: 422,
    ...ofChat('add'),
    form: { members: ':member' },
  },
  'POST /messages/:conversation/rename': { ...audience(303), ...ofChat('rename'), form: { name: 'Us' } },
  'POST /messages/:conversation/leave': { ...audience(303), ...ofChat('leave') },

  'GET /photos/post/:post/:photo/:size': { ...audience(200), ...photoSentTo('/posts', '/') },
  'GET /photos/member/:member/:photo/:size': { ...unblocked(200), ...photoSentTo('/settings/picture', '/') },
  'GET /photos/conversation/:conversation/:photo/:size': {
    ...audience(200),
    ...photoSentTo('/messages/:conversation', '/messages/:conversation'),
  },
  'GET /users/:member/photos': unblocked(200),
  'GET /photos': members(200),
  'POST /settings/picture': members(422),
  'POST /settings/picture/remove': members(303),
  'POST /settings/cover': members(422),
  'POST /settings/cover/remove': members(303),

  'GET /live': { ...members(200), ask: openStream },
  'GET /feed/offer': members(200),
  'GET /feed/new': members(200),
  'GET /friends/suggestions': members(200),
  'POST /friends/:member/dismiss': unblocked(303),
  'GET /search/suggestions': { ...members(200), form: { q: 'lesson' } },
  'GET /search/mentions': members(200),
  'GET /notifications': members(200),
  'GET /search': { ...members(200), form: { q: 'lesson' } },
  'GET /settings/profile': members(200),
  'POST /settings/profile': { ...members(303), form: { name: 'Renamed' } },
};
