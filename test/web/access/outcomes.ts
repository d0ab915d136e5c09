export const everyone = (status) => ({
  visitor: status,
  suspended: status,
  blocked: status,
  stranger: status,
  formerFriend: status,
  admin: status,
  friend: status,
  owner: status,
});

/** 'login' is a redirect to the login page. */
export const members = (status) => ({ ...everyone(status), visitor: 'login', suspended: 'login' });
export const unblocked = (status) => ({ ...members(status), blocked: 404 });
export const others = (status) => ({ ...unblocked(status), owner: 422 });
export const audience = (status) => ({ ...members(404), friend: status, owner: status });
export const ownerOnly = (status) => ({ ...audience(403), owner: status });
export const admins = (status) => ({ ...members(404), admin: status });
