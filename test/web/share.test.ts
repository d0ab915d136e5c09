import { expect, test } from 'vitest';
import { openSite } from '../support/site.ts';

const previewsIn = async (member, path) => (await member.opens(path)).texts('.post-preview .preview');

test('a post sent into a conversation is previewed only for those who may see it at that moment', async () => {
  const site = await openSite();
  const [ben, ada, cy] = await site.friends('Ben', 'Ada', 'Cy');
  const post = await ada.posts('First tooth');
  const chat = await site.fakebook.messages.groupChats.start(ben.id, { memberIds: [ada.id, cy.id] });
  const path = await ben.does(`/posts/${post}/share`, { to: `conversation-${chat}`, text: 'Look' });

  expect(await previewsIn(ben, path)).toEqual(['First tooth']);
  const hidden = await cy.opens(path);
  expect(hidden.words).toContain(`Look ${site.url}/posts/${post}`);
  expect(hidden.source).not.toMatch(/tooth|post-preview/);

  await cy.befriends(ada);
  await ada.does(`/posts/${post}/edit`, { text: 'Second tooth' });
  expect(await previewsIn(cy, path)).toEqual(['Second tooth']);
  await ada.does(`/posts/${post}/delete`);
  expect(await previewsIn(cy, path)).toEqual([]);
});

test('a pasted link is previewed too, unless it leads to another site', async () => {
  const site = await openSite();
  const [ada, ben] = await site.friends('Ada', 'Ben');
  const post = await ada.posts('Picnic');
  const path = await ada.does(`/users/${ben.id}/messages`, { text: `See ${site.url}/posts/${post}.` });
  for (const link of [`https://example.org/posts/${post}`, `${site.url}/posts/${post}x`])
    await ada.does(path, { text: link });
  expect(await previewsIn(ben, path)).toEqual(['Picnic']);
});

test('each person is offered once, a double click sends once, and a refusal keeps the note', async () => {
  const site = await openSite();
  const [ada, ben, cy] = await site.friends('Ada', 'Ben', 'Cy');
  const share = `/posts/${await ada.posts('Picnic')}/share`;
  const form = { to: `member-${ben.id}`, submission: 'once' };
  await ada.does(share, form);
  expect(await previewsIn(ben, await ada.does(share, form))).toEqual(['Picnic']);
  expect((await ada.opens(share)).texts('.choices .row-text')).toEqual(['Ben', 'Cy']);

  await cy.does('/settings/privacy', { messagesFrom: 'nobody' });
  for (const [to, refusal] of [
    ['', 'Choose who to send it to.'],
    [`member-${cy.id}`, 'Cy is not taking messages.'],
  ]) {
    const answer = await ada.sends(share, { to, text: 'Come along' });
    expect(answer.refusal).toBe(refusal);
    expect(answer.html.querySelector('#text').getAttribute('value')).toBe('Come along');
  }
});
