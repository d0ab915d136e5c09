import { expect, test } from 'vitest';
import { openNetwork } from '../../support/fakebook.ts';

test('a report of an album, an event or a poll has all its words', async () => {
  const { fakebook, member, friends } = await openNetwork();
  const { posts, events } = fakebook;
  const { reports } = fakebook.safety;
  const { moderation } = fakebook.admin;
  const admin = await member('Admin');
  const [ben, cy] = await friends('Ben', 'Cy');
  const postIds = [
    (await posts.publish(ben, { text: '', albumTitle: 'Rude album' })).id,
    await events.create(ben, {
      title: 'Rude event',
      place: 'Rude place',
      text: 'Come',
      date: '2099-01-31',
      zone: 'UTC',
    }),
    (await posts.publish(ben, { text: 'Which?', poll: { options: ['Rude', 'Ruder'] } })).id,
  ];
  for (const postId of postIds) await reports.file(cy, { kind: 'post', postId });
  expect((await moderation.queue(admin)).items.map(({ text }) => text).sort()).toEqual([
    'Rude album',
    'Rude event\nRude place\nCome',
    'Which?\nRude\nRuder',
  ]);
});

test('an admin hears of a report about them only if there is no other admin', async () => {
  const { fakebook, members } = await openNetwork();
  const [ada, ben, cy] = await members('Ada', 'Ben', 'Cy');
  const heard = async (id) => (await fakebook.notifications.open(id)).filter(({ unread }) => unread).length;
  await fakebook.safety.reports.file(cy, { kind: 'member', memberId: ada });
  expect(await heard(ada)).toBe(1);

  await fakebook.admin.change(ada, ben, 'promoted');
  await fakebook.safety.reports.file(cy, { kind: 'member', memberId: ben });
  expect([await heard(ada), await heard(ben)]).toEqual([1, 0]);
  expect((await fakebook.admin.moderation.queue(ben)).items).toMatchObject([{ authorId: ada }]);
});
