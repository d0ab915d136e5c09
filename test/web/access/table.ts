const everyone = (status) => ({
  visitor: status,
  stranger: status,
  formerFriend: status,
  friend: status,
  owner: status,
});

/** 'login' is a redirect to the login page. */
const members = (status) => ({ ...everyone(status), visitor: 'login' });
const audience = (status) => ({ ...members(404), friend: status, owner: status });
const ownerOnly = (status) => ({ ...audience(403), owner: status });
const others = (status) => ({ ...members(status), owner: 422 });

const text = { text: 'Some words' };

/**
 * What each role gets from each route. `:member` is the owner, and `:post`, `:comment` and `:conversation` are
 * theirs. A row's `form` is sent as the body, or as the query.
 */
export const table = {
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
  'GET /login': { ...everyone(303), visitor: 200 },
  'POST /login': { ...everyone(422), form: { email: 'member1@example.com', password: 'not her password' } },
  'POST /logout': everyone(303),

  'POST /posts': { ...members(403), friend: 303, owner: 303, form: { ...text, wall: ':member' } },
  'GET /posts/:post': audience(200),
  'GET /posts/:post/edit': ownerOnly(200),
  'POST /posts/:post/edit': { ...ownerOnly(303), form: text },
  'GET /posts/:post/delete': ownerOnly(200),
  'POST /posts/:post/delete': ownerOnly(303),
  'POST /posts/:post/like': audience(303),
  'POST /posts/:post/unlike': audience(303),
  'GET /posts/:post/likes': audience(200),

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
  'GET /users/:member': members(200),
  'GET /users/:member/friends': members(200),
  'GET /users/:member/mutual': members(200),

  'GET /friends': members(200),
  'GET /friends/received': members(200),
  'GET /friends/sent': members(200),
  'GET /friends/:member/remove': members(200),
  'POST /friends/:member/request': others(303),
  'POST /friends/:member/accept': { ...members(422), friend: 303 },
  'POST /friends/:member/decline': others(303),
  'POST /friends/:member/cancel': others(303),
  'POST /friends/:member/remove': others(303),

  'GET /messages': members(200),
  'GET /messages/:conversation': audience(200),
  'POST /messages/:conversation': { ...audience(303), form: text },
  'GET /users/:member/messages': { ...others(200), friend: 303 },
  'POST /users/:member/messages': { ...others(303), form: text },

  'GET /notifications': members(200),
  'GET /search': { ...members(200), form: { q: 'lesson' } },
  'GET /settings/profile': members(200),
  'POST /settings/profile': { ...members(303), form: { name: 'Renamed' } },
};
