import { expect, test } from 'vitest';
import { samplePhoto } from '../support/images.ts';
import { openSite } from '../support/site.ts';

/** Ben has posted and commented in a group, and blocked its moderator and Cy, an ordinary member. */
async function scene() {
  const site = await openSite();
  const [ada, mod, ben, cy] = await site.members('Ada', 'Mod', 'Ben', 'Cy');
  const group = await ada.does('/groups', { name: 'Club', privacy: 'open' });
  for (const member of [mod, ben, cy]) await member.does(`${group}/join`);
  await ada.does(`${group}/people/${mod.id}/moderator`);
  for (const { id } of [mod, cy]) await ben.does(`/users/${id}/block`);
  const rules = await ada.posts('Rules', { group: 1 });
  const comment = `/posts/${rules}/comments/${await ben.comments(rules, 'Rubbish')}`;
  const files = [['a.jpg', await samplePhoto({ width: 60, height: 40 })]];
  await ben.uploads('/posts', files, { text: 'Spam', group: 1, options: 'Yes\nNo' });
  await site.settle();
  return { site, ada, mod, ben, cy, group, rules, comment, spam: rules + 1 };
}

test('a block hides nothing in a group from those who run it', async () => {
  const { site, ada, mod, cy, group, rules, comment, spam } = await scene();
  const page = await mod.opens(group);
  expect(page.postIds).toEqual([spam, rules]);
  expect(page.words).toContain('Rubbish');
  expect((await mod.opens(page.photos[0])).status).toBe(200);
  expect((await mod.opens(`${group}/people`)).texts('main .row .name')).toContain('Ben');
  expect((await cy.opens(group)).words).not.toMatch(/Spam|Rubbish/);
  expect((await cy.opens(`${group}/people`)).words).not.toContain('Ben');

  for (const path of [`/posts/${spam}`, comment]) {
    await mod.does(`${path}/report`);
    expect((await mod.opens(`${path}/delete`)).status).toBe(200);
    await mod.does(`${path}/delete`);
  }
  expect((await ada.opens(group)).words).not.toMatch(/Spam|Rubbish/);
  expect((await site.fakebook.admin.moderation.queue(ada.id)).count).toBe(2);
});

test('in all else the block holds against a moderator, and wholly once they step down', async () => {
  const { ada, mod, ben, group, rules, comment, spam } = await scene();
  const elsewhere = await ben.posts('Hello', { audience: 'members' });
  const post = `/posts/${spam}`;
  for (const path of [`${post}/like`, `${post}/comments`, `${post}/vote`, `${comment}/like`, comment])
    expect((await mod.sends(path, { text: 'Hi', option: 0 })).status, path).toBe(404);
  for (const path of [`/posts/${elsewhere}`, `/users/${ben.id}`])
    expect((await mod.opens(path)).status, path).toBe(404);
  expect((await mod.opens('/')).postIds).toEqual([rules]);
  expect((await mod.opens('/notifications')).words).not.toContain('Ben');
  const { source } = await mod.opens(group);
  for (const path of [`"/users/${ben.id}"`, `${post}/like"`, `${post}/comments"`, `${comment}/like"`])
    expect(source).not.toContain(path);

  await ada.does(`${group}/people/${mod.id}/member`);
  expect((await mod.opens(group)).words).not.toMatch(/Spam|Rubbish/);
});

test('an admin who is blocked still gets the report, and can remove the post', async () => {
  const { site, ada, mod, ben, spam } = await scene();
  await ben.does(`/users/${ada.id}/block`);
  await mod.does(`/posts/${spam}/report`);
  const [report] = (await site.fakebook.admin.moderation.queue(ada.id)).items;
  expect(report.author.fullName).toBe('Ben');
  await site.fakebook.admin.moderation.close(ada.id, report.id, { remove: true });
  expect((await ben.opens(`/posts/${spam}`)).status).toBe(404);
});
