import { expect, test } from 'vitest';
import { uploadArchive, zipOf } from '../support/archives.ts';
import { openSite } from '../support/site.ts';

const PAGE = '/settings/import';
const START = `${PAGE}/start`;
const EITHER_WAY = '03/04/2015, 09:05 - Mum: Who is *coming*?\n05/06/2019, 18:31 - Ada: Me\n';
const DAY_FIRST = '23/04/2016, 10:00 - Bo: Kick-off at noon\n23/04/2016, 10:01 - Cy: Fine\n';

async function upload(site, client, name, text) {
  await client.agent
    .post(PAGE)
    .attach('archives', Buffer.from(text), `WhatsApp Chat with ${name}.txt`)
    .expect(303);
  await site.settle();
  return client.opens(PAGE);
}

async function start(site, client, answers) {
  await client.does(START, answers);
  await site.settle();
  return client.opens(PAGE);
}

const linksOf = ({ html }, label) =>
  html.querySelectorAll('main a').flatMap((link) => (link.text === label ? link.getAttribute('href') : []));

const checkedIn = ({ html }) =>
  html.querySelectorAll('main [checked]').map((box) => box.getAttribute('value'));

test('the preview asks what a chat cannot tell, and keeps the answers until all are given', async () => {
  const site = await openSite();
  const ada = await site.member('Ada');
  const preview = await upload(site, ada, 'Mum', EITHER_WAY);
  expect(preview.words).toMatch(/3 April 2015.*4 March 2015/);
  expect(checkedIn(preview)).toEqual(['']);

  const zone = 'Asia/Tokyo';
  expect((await ada.sends(START, { zone, dates: 'day-first' })).refusal).toMatch(/which of these people/);
  const undated = await ada.sends(START, { me: 'Ada', zone, group: 'new', name: 'Us' });
  expect([undated.status, checkedIn(undated)]).toEqual([422, ['Ada', 'new']]);
  expect(await site.fakebook.groups.reader.mine(ada.id)).toEqual([]);

  const report = await start(site, ada, { me: 'Ada', zone, dates: 'month-first', group: '' });
  const [path] = linksOf(report, 'Read the chat');
  const chat = await ada.opens(path);
  expect(chat.html.querySelectorAll('main time').map((time) => time.getAttribute('datetime'))).toEqual([
    '2015-03-04T00:05:00.000Z',
    '2019-05-06T09:31:00.000Z',
  ]);
  expect([chat.texts('.bubble strong'), chat.texts('.mine .bubble')]).toEqual([['coming'], ['Me']]);
  expect((await ada.opens(linksOf(chat, '2015')[0])).words).toContain('coming');
});

test('a chat can start a secret group, and each import has its own undo', async () => {
  const site = await openSite();
  const [ada, ben] = await site.members('Ada', 'Ben');
  await upload(site, ada, 'Mum', EITHER_WAY);
  await start(site, ada, { me: 'Ada', zone: 'UTC', dates: 'day-first' });
  expect((await upload(site, ada, 'Team', DAY_FIRST)).source).not.toContain('name="dates"');
  const bens = (await ben.does('/groups', { name: 'Mine' })).split('/').at(-1);
  expect((await ada.sends(START, { me: '', zone: 'UTC', group: bens })).status).toBeGreaterThan(400);

  const report = await start(site, ada, { me: '', zone: 'UTC', group: 'new', name: 'Team' });
  const [history] = linksOf(report, 'Read the chat');
  expect((await ada.opens(history)).words).toContain('Kick-off');
  expect((await ben.opens(history)).status).toBe(404);

  const [undo] = linksOf(report, 'Undo this import');
  expect((await ben.opens(undo)).status).toBe(404);
  const run = (await ada.opens(undo)).html.querySelector('[name=run]').getAttribute('value');
  await ada.does(`${PAGE}/undo`, { run });
  await site.settle();
  expect((await ada.opens(history)).words).not.toContain('Kick-off');
  expect((await ada.opens(`${PAGE}/conversations`)).words).toContain('Mum');
});

test('a Facebook preview warns of posts that may have been written in a group', async () => {
  const site = await openSite();
  const posts = [
    { timestamp: 1e9, data: [{ post: 'Somewhere' }] },
    { timestamp: 1e9 + 1, title: 'Ada posted in Quiet Circle.', data: [{ post: 'For the group' }] },
  ];
  const preview = await uploadArchive(site, await site.member('Ada'), zipOf({ 'your_posts_1.json': posts }));
  expect(preview.words).toMatch(/For 1 post, the archive does not say.*stays “Only me” whatever you choose/);
});
