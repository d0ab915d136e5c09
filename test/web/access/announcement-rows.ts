import { audience, members, ownerOnly, unblocked } from './outcomes.ts';
import { SECRET } from './scene.ts';

/** The owner's announcement in their secret group, which the friend is in and the former friend has left. */
async function inGroup({ site: { fakebook }, clients: { owner, friend, formerFriend }, params }) {
  const group = await fakebook.groups.create(owner.id, { name: 'Club', privacy: 'secret' });
  for (const member of [friend, formerFriend])
    await fakebook.groups.memberships.admit(owner.id, group, member.id);
  params.post = await owner.posts(`A ${SECRET} notice`, { group, announce: 'yes' });
  await fakebook.groups.memberships.leave(formerFriend.id, group);
}

/** The owner's post to all members, which the admin has marked. */
async function toAll({ clients: { owner, admin }, params }) {
  params.post = await owner.posts('A notice', { audience: 'members' });
  await admin.does(`/posts/${params.post}/announce`);
}

export const announcementRows = {
  'POST /posts/:post/announce': { ...ownerOnly(303), prepare: inGroup },
  'POST /posts/:post/unannounce': { ...members(403), blocked: 404, admin: 303, prepare: toAll },
  'POST /posts/:post/read': { ...audience(303), prepare: inGroup },
  'GET /posts/:post/readers': { ...unblocked(403), owner: 200, prepare: toAll },
};
