import { openSite } from '../../support/site.ts';

/** Words that only the owner and their friends may ever read. */
export const SECRET = 'xylophone';

/** Those who may see the secret come last, and so may change it. */
export const ROLES = [
  'visitor',
  'suspended',
  'blocked',
  'stranger',
  'formerFriend',
  'admin',
  'friend',
  'owner',
];

/** An owner with a post for friends, a comment on it and a conversation, and one member in each role around them. */
export async function buildScene(prepare) {
  const site = await openSite();
  const admin = await site.member('Adam');
  const [owner, friend, formerFriend, blocked, suspended] = await site.friends(
    'Olga',
    'Fred',
    'Fiona',
    'Bob',
    'Sue',
  );
  const stranger = await site.member('Stan');
  const post = await owner.posts(`A post about a ${SECRET} lesson`);
  const chat = await site.fakebook.messages.groupChats.start(owner.id, {
    name: SECRET,
    memberIds: [friend.id],
  });
  const comment = await owner.comments(post, `A comment about a ${SECRET} lesson`);
  await formerFriend.comments(post, 'I was here');
  const conversationPath = await owner.does(`/users/${friend.id}/messages`, { text: `A ${SECRET} lesson` });
  await site.settle();
  await formerFriend.opens('/');
  await owner.does(`/friends/${formerFriend.id}/remove`);
  await owner.does(`/users/${blocked.id}/block`);
  // Behind the app's back, so that the session is still there to be refused.
  await site.redis.hset(site.keys.account(suspended.id), 'status', 'suspended');
  const scene = {
    site,
    clients: { visitor: site.visitor(), suspended, blocked, admin, stranger, formerFriend, friend, owner },
    params: {
      number: 1,
      chat,
      post,
      comment,
      member: owner.id,
      conversation: conversationPath.split('/').pop(),
    },
  };
  await prepare?.(scene);
  return scene;
}
