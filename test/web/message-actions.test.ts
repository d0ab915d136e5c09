import { expect, test } from 'vitest';
import { Unread } from '../../src/fakebook/delivery/alerts/unread.ts';
import { samplePhoto } from '../support/images.ts';
import { openSite } from '../support/site.ts';
import { unzip } from '../support/zip.ts';

const GONE = 'The original message is not available.';

/** The zip's file names and its data. */
async function downloadOf(member) {
  const files = await unzip((await member.agent.get('/settings/download').responseType('blob')).body);
  return `${Object.keys(files)} ${files['fakebook.json']}`;
}

/** Ada, Ben and Cy in a conversation, whose first message is the note that it started. */
async function openChat() {
  const site = await openSite();
  const { messages } = site.fakebook;
  const [ada, ben, cy, di] = await site.friends('Ada', 'Ben', 'Cy', 'Di');
  const id = await messages.groupChats.start(ada.id, { memberIds: [ben.id, cy.id] });
  const says = (who, text, replyTo?) => messages.send(who.id, id, { text, replyTo });
  const path = `/messages/${id}`;
  const quotesFor = async (who) =>
    (await who.opens(path)).texts('.message-body .quote').map((words) => words.replace(/\s+/g, ' '));
  return { site, messages, ada, ben, cy, di, id, path, says, quotesFor };
}

test('a reply quotes its message as that now reads, and leads to it', async () => {
  const { ada, ben, path, says, quotesFor } = await openChat();
  const asked = await says(ada, 'Tea at four?');
  const form = await ben.opens(`${path}?replyTo=${asked}`);
  expect(form.html.querySelector('[name=replyTo]').getAttribute('value')).toBe('2');
  await ben.does(path, { text: 'Yes', replyTo: asked });
  expect(await quotesFor(ben)).toEqual(['Ada Tea at four?']);

  await ada.does(`${path}/${asked}/edit`, { text: 'Tea at *five*?', format: 'marked' });
  expect(await quotesFor(ben)).toEqual(['Ada Tea at five?']);
  const found = await ben.opens((await ben.opens(path)).html.querySelector('a.quote').getAttribute('href'));
  expect(found.texts('.found .bubble')).toEqual(['Tea at five?']);
  expect(found.texts('.found > div.meta')[0]).toContain('Edited');
});

test('a quote is not shown to someone who joined later or blocked its writer, nor once that is erased', async () => {
  const { site, messages, ada, ben, cy, di, id, path, says, quotesFor } = await openChat();
  const secret = await says(ben, 'A xylophone');
  await messages.groupChats.add(ada.id, id, [di.id]);
  await says(ada, 'Good idea', secret);
  await cy.does(`/users/${ben.id}/block`);
  for (const who of [cy, di]) {
    expect(await quotesFor(who)).toEqual([GONE]);
    expect((await who.opens(`${path}?at=${secret}&replyTo=${secret}`)).source).not.toContain('xylophone');
    const refused = await who.sends(path, { text: 'What was that?', replyTo: secret });
    expect([refused.status, refused.texts('textarea')]).toEqual([422, ['What was that?']]);
    expect((await who.sends(`${path}/${secret}/like`)).status).toBe(404);
  }
  expect(await quotesFor(ada)).toEqual(['Ben A xylophone']);
  await site.fakebook.admin.change(ada.id, ben.id, 'removed');
  await site.settle();
  expect(await quotesFor(ada)).toEqual([GONE]);
});

test('a deleted text and photo leave the page, quotes, previews, badges, alerts and a ready download', async () => {
  const { site, messages, ada, ben, cy, path, says } = await openChat();
  await ada.uploads(path, [['a.jpg', await samplePhoto()]], { text: 'A xylophone' });
  await says(cy, 'Lovely', 2);
  const [photo] = (await cy.opens(path)).photos;
  const last = await says(ada, 'Another xylophone');
  await ben.does('/settings/download');
  await site.settle();
  expect(await downloadOf(ben)).toMatch(/xylophone/);

  for (const number of [2, last]) await ada.does(`${path}/${number}/delete`);
  await site.settle();
  const unread = new Unread(site.fakebook.system, {
    notifications: site.fakebook.notifications,
    inbox: messages.inbox,
  });
  expect((await unread.of(ben.id)).map(({ quote }) => quote)).toContain('Lovely');
  expect((await messages.inbox.list(ben.id)).items).toMatchObject([
    { unread: 2, messages: [{ text: 'Lovely' }] },
  ]);
  expect((await site.fakebook.accounts.sessions.badges(cy.id)).messages).toBe(0);
  expect(await downloadOf(ben)).not.toMatch(/xylophone|photos\//);
  for (const page of [path, '/messages']) expect((await ben.opens(page)).source).not.toContain('xylophone');
  expect((await ben.opens(path)).texts('.deleted')).toHaveLength(2);
  expect((await ada.opens(photo)).status).toBe(404);
  expect((await ada.sends(`${path}/2/edit`, { text: 'Back' })).status).toBe(404);
  expect(await site.fakebook.check()).toEqual([]);
});

test('a ready download gives an edited message as it now reads', async () => {
  const { site, ada, ben, path, says } = await openChat();
  const number = await says(ada, 'A xylophone');
  await ben.does('/settings/download');
  await site.settle();
  await ada.does(`${path}/${number}/edit`, { text: 'A drum' });
  const download = await downloadOf(ben);
  expect([download.includes('xylophone'), download.includes('A drum')]).toEqual([false, true]);
});

test('reactions and an edit made at once are all kept, and an erased member’s reaction goes', async () => {
  const { site, messages, ada, ben, cy, id, path, says } = await openChat();
  const number = await says(ada, 'Tea?');
  await Promise.all([
    messages.like(ben.id, id, number, 'love'),
    messages.like(cy.id, id, number),
    messages.edit(ada.id, id, number, { text: 'Coffee?' }),
  ]);
  const page = await ada.opens(path);
  expect([page.texts('.bubble'), page.texts('.message-menu .meta span').sort()]).toEqual([
    ['Coffee?'],
    ['❤️ Ben', '👍 Cy'],
  ]);

  await cy.does(`${path}/${number}/unlike`);
  await site.fakebook.admin.change(ada.id, ben.id, 'removed');
  await site.settle();
  expect((await site.redis.zrange(site.keys.messages(id), 0, -1)).join()).not.toContain('reaction');
});

test('bad input is refused with its reason, and what was typed stays', async () => {
  const { ada, path, says } = await openChat();
  const number = await says(ada, 'Tea?');
  const long = 'a'.repeat(10_001);
  const edit = await ada.sends(`${path}/${number}/edit`, { text: long });
  expect([edit.status, edit.texts('#edit-text')]).toEqual([422, [long]]);
  const reply = await ada.sends(path, { text: long, replyTo: number });
  expect(reply.texts('#chat-replying .quote-words')).toEqual(['Tea?']);
  for (const replyTo of ['tea', 1, 99]) {
    const refused = await ada.sends(path, { text: 'Yes', replyTo });
    expect([refused.status, refused.texts('textarea')]).toEqual([422, ['Yes']]);
    expect(refused.html.querySelector('[name=replyTo]').getAttribute('value')).toBe('');
  }
  expect((await ada.sends(`${path}/${number}/like`, { reaction: 'shrug' })).status).toBe(422);
  expect((await ada.sends(`${path}/1/delete`)).status).toBe(404);
});

test('from a message in the middle, every older and newer one is reached, each once', async () => {
  const { ada, ben, path, says } = await openChat();
  for (let number = 2; number <= 150; number++) await says(ada, `${number}`);
  const start = await ben.opens(`${path}?at=70`);
  expect(start.texts('.found .bubble')).toEqual(['70']);
  const texts = start.texts('.bubble');
  const newerOf = (page) => page.html.querySelector('.newer a')?.getAttribute('href');
  for (let page = start; page.next; texts.unshift(...page.texts('.bubble')))
    page = await ben.opens(page.next);
  for (let page = start; newerOf(page); texts.push(...page.texts('.bubble')))
    page = await ben.opens(newerOf(page));
  expect(texts).toEqual(Array.from({ length: 149 }, (_, index) => `${index + 2}`));
});
