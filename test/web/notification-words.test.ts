import { expect, test } from 'vitest';
import { PASSWORD } from '../support/fakebook.ts';
import { openSite } from '../support/site.ts';

test('a reaction is notified as what it is now', async () => {
  const site = await openSite();
  const [ada, ben, cy] = await site.friends('Ada', 'Ben', 'Cy');
  const post = await ada.posts('Picnic');
  for (const [member, reaction, words] of [
    [ben, 'love', 'Ben loved your post'],
    [ben, 'sad', 'Ben reacted with 😢 to your post'],
    [cy, 'like', 'Cy and Ben reacted to your post'],
    [ben, 'like', 'Cy and Ben liked your post'],
  ]) {
    await member.does(`/posts/${post}/like`, { reaction });
    await site.settle();
    expect((await ada.opens('/notifications')).words).toContain(words);
  }
});

test('whoever invited a newcomer hears that they joined', async () => {
  const site = await openSite();
  const ada = await site.member('Ada');
  const invitation = await site.fakebook.admin.invitations.create(ada.id, { days: 1, uses: 1 });
  await site.visitor().does('/signup', { name: 'Rose', username: 'rose', password: PASSWORD, invitation });
  await site.settle();
  const { words } = await ada.opens('/notifications');
  expect(words).toContain('Rose joined with your invitation');
  expect(words).not.toContain('friend request');
});
