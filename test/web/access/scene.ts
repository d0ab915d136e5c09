import { openSite } from '../../support/site.ts';

/** Words that only the owner and their friends may ever read. */
export const SECRET = 'xylophone';

export const ROLES = ['visitor', 'stranger', 'formerFriend', 'friend', 'owner'];

/** An owner with a post for friends, a comment on it and a conversation, and one member in each role around them. */
export async function buildScene(prepare) {
  const site = await openSite();
  const [owner, friend, formerFriend] = await site.friends('Olga', 'Fred', 'Fiona');
  const stranger = await site.member('Stan');
  const post = await owner.posts(`A post about a ${SECRET} lesson`);
  const chat = await site.fakebook.groupChats.start(owner.id, { name: SECRET, memberIds: [friend.id] });
  const comment = await owner.comments(post, `A comment about a ${SECRET} lesson`);
  await formerFriend.comments(post, 'I was here');
  const conversationPath = await owner.does(`/users/${friend.id}/messages`, { text: `A ${SECRET} lesson` });
  await site.settle();
  await formerFriend.opens('/');
  await owner.does(`/friends/${formerFriend.id}/remove`);
  const scene = {
    site,
    clients: { visitor: site.visitor(), stranger, formerFriend, friend, owner },
    params: { chat, post, comment, member: owner.id, conversation: conversationPath.split('/').pop() },
  };
  await prepare?.(scene);
  return scene;
}
