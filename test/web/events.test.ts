import ICAL from 'ical.js';
import { expect, test } from 'vitest';
import { openSite } from '../support/site.ts';

const choir = {
  title: 'Choir; tea, cake',
  place: 'The hall',
  date: '2090-03-19',
  time: '19:00',
  endTime: '21:00',
  zone: 'Europe/London',
  repeat: 'weekly',
  until: '2090-04-02',
};

function entriesIn({ source }) {
  return new ICAL.Component(ICAL.parse(source)).getAllSubcomponents('vevent').map((entry) => {
    const { summary, startDate, endDate } = new ICAL.Event(entry);
    return [summary, String(startDate), String(endDate), entry.getFirstPropertyValue('status')];
  });
}

const subscribes = async (member) =>
  new URL((await member.sends('/events/subscription')).texts('#link')[0]).pathname;

test('an event is planned, answered, and found in the agenda and the month', async () => {
  const [ada, ben] = await (await openSite()).friends('Ada', 'Ben');
  const path = await ada.does('/events', { ...choir, capacity: '1' });
  await ada.does(`${path}/answer`, { answer: 'going', date: '2090-03-26' });
  const answered = await ben.does(`${path}/answer`, { answer: 'going', date: '2090-03-26' });
  expect((await ben.opens(answered)).words).toContain('number 1 on the waiting list');
  expect((await ben.opens('/events/month?month=2090-03')).texts('.event-status')).toEqual(['Waiting list']);
  expect((await ben.opens('/events/month?month=2090-03')).texts('.month td a')).toHaveLength(2);
});

test('an event’s card tells its next date as the agenda does, in the reader’s zone', async () => {
  const ada = await (await openSite()).member('Ada');
  await ada.does('/settings/dates', { timeZone: 'Asia/Tokyo' });
  const path = await ada.does('/events', choir);
  await ada.does(`${path}/cancel`, { date: choir.date });
  const [next] = (await ada.opens('/events')).texts('main .row .hint');
  expect(next).toContain('27 Mar 2090, 03:00');
  const card = async () => (await ada.opens('/')).texts('.event-summary')[0];
  expect(await card()).toContain(`${next} · Repeats`);
  await ada.does(`${path}/cancel`);
  expect(await card()).toContain('· Cancelled');
});

test('an event’s details may be marked text', async () => {
  const ada = await (await openSite()).member('Ada');
  const path = await ada.does('/events', { ...choir, text: 'Bring *music*', format: 'marked' });
  expect((await ada.opens(path)).texts('.post-text strong')).toEqual(['music']);
  await ada.does(`${path}/edit`, { ...choir, text: 'Bring *cake*', format: 'marked' });
  expect((await ada.opens(path)).texts('.post-text strong')).toEqual(['cake']);
});

test('a refused event comes back with what was typed', async () => {
  const ada = await (await openSite()).member('Ada');
  const page = await ada.sends('/events', { ...choir, until: '2090-01-01' });
  expect([page.status, page.refusal]).toEqual([422, 'The repeats cannot end before the first date.']);
  expect(page.html.querySelector('#place').getAttribute('value')).toBe('The hall');
});

test('a group’s event is for its members, and the agenda can show that group’s alone', async () => {
  const site = await openSite();
  const [ada, ben] = await site.friends('Ada', 'Ben');
  const group = await site.fakebook.groups.create(ada.id, { name: 'Singers', privacy: 'secret' });
  const path = await ada.does('/events', { ...choir, repeat: 'never', group });
  await ada.does('/events', { title: 'Picnic', date: '2090-06-01' });
  expect((await ada.opens(`/events?group=${group}`)).texts('main .row .name')).toEqual([choir.title]);
  for (const hidden of [path, `/events?group=${group}`, `/events/new?group=${group}`])
    expect((await ben.opens(hidden)).status).toBe(404);
});

test('another parser reads the download’s times, days and cancelled date', async () => {
  const ada = await (await openSite()).member('Ada');
  const path = await ada.does('/events', choir);
  await ada.does(`${path}/cancel`, { date: '2090-04-02' });
  expect(entriesIn(await ada.opens(`${path}/event.ics`))).toEqual([
    [choir.title, '2090-03-19T19:00:00Z', '2090-03-19T21:00:00Z', 'CONFIRMED'],
    [choir.title, '2090-03-26T18:00:00Z', '2090-03-26T20:00:00Z', 'CONFIRMED'],
    [choir.title, '2090-04-02T18:00:00Z', '2090-04-02T20:00:00Z', 'CANCELLED'],
  ]);
  const camp = await ada.does('/events', {
    title: 'Camp',
    date: '2090-07-01',
    endDate: '2090-07-03',
    zone: 'Pacific/Auckland',
  });
  expect(entriesIn(await ada.opens(`${camp}/event.ics`))).toEqual([
    ['Camp', '2090-07-01', '2090-07-04', 'CONFIRMED'],
  ]);
});

test('a subscription shows what its member may see now, until it is replaced, revoked or suspended', async () => {
  const site = await openSite();
  const [ada, ben] = await site.friends('Ada', 'Ben');
  const app = site.visitor();
  const path = await ada.does('/events', choir);
  await ben.does(`${path}/answer`, { answer: 'no' });
  const first = await subscribes(ben);
  expect(entriesIn(await app.opens(first))).toHaveLength(2);
  await ada.does(`/friends/${ben.id}/remove`);
  expect(entriesIn(await app.opens(first))).toEqual([]);

  const second = await subscribes(ben);
  expect([(await app.opens(first)).status, (await app.opens(second)).status]).toEqual([404, 200]);
  await ben.does('/events/subscription/revoke');
  expect((await app.opens(second)).status).toBe(404);
  const third = await subscribes(ben);
  await site.redis.hset(site.keys.account(ben.id), 'status', 'suspended');
  expect((await app.opens(third)).status).toBe(404);
});

test('an invitation reaches only those who may see the event, and the host is told who was left out', async () => {
  const site = await openSite();
  const [ada, ben] = await site.friends('Ada', 'Ben');
  const cy = await site.member('Cy');
  const path = await ada.does('/events', { ...choir, members: `${ben.id},${cy.id}` });
  const page = await ada.opens(path);
  expect(page.words).toContain('One person is invited.');
  expect(page.texts('[aria-label="Not invited"] li')).toEqual(['Cy']);
  await site.settle();
  expect((await ben.opens('/notifications')).words).toContain('invited you to “Choir');
  expect((await cy.opens('/notifications')).words).not.toContain('Choir');
  expect((await cy.opens(path)).status).toBe(404);
  expect((await ben.opens(path)).words).not.toMatch(/Not everyone|no answer yet/);
});

test('the whole group is invited once, and a message reaches all but those who said no', async () => {
  const site = await openSite();
  const [ada, ben, cy] = await site.friends('Ada', 'Ben', 'Cy');
  const group = await site.fakebook.groups.create(ada.id, { name: 'Singers', privacy: 'open' });
  for (const member of [ben, cy]) await member.does(`/groups/${group}/join`);
  const path = await ada.does('/events', { ...choir, group });
  expect((await ada.sends(`${path}/message`, { text: 'Hello?' })).refusal).toContain('nobody to message');
  expect(await ada.does(`${path}/invite`, { everyone: 'on' })).toBe(`${path}?invited=2`);
  expect(await ada.does(`${path}/invite`, { everyone: 'on' })).toBe(`${path}?invited=0`);
  await cy.does(`${path}/answer`, { answer: 'no', dates: 'all' });
  await ada.does(`${path}/message`, { text: 'Bring a chair' });
  await site.settle();
  expect((await ben.opens('/notifications')).words).toMatch(/wrote to the guests of .*Bring a chair/s);
  expect((await cy.opens('/notifications')).words).not.toContain('wrote to the guests');
  expect((await ada.opens('/notifications')).words).toContain('can’t go to “Choir');
});

test('a series with no end is one row, and is found in any later month', async () => {
  const [ada, ben] = await (await openSite()).friends('Ada', 'Ben');
  const path = await ada.does('/events', { ...choir, until: '', endless: '1' });
  await ben.does(`${path}/answer`, { answer: 'going', dates: 'all' });
  expect((await ben.opens('/events')).texts('.event-repeats')).toEqual(['Every week']);
  expect((await ben.opens('/events/month?month=2150-02')).texts('.event-status')).toEqual(
    Array(4).fill('Going'),
  );
  expect((await ben.opens(`${path}?date=2150-02-08`)).words).toContain('8 Feb 2150, 19:00');
  expect((await ben.sends(`${path}/answer`, { answer: 'no', date: '2150-02-08' })).refusal).toContain(
    'over a year away',
  );
  expect(entriesIn(await ben.opens(await subscribes(ben)))).toHaveLength(53);
});

test('each reader’s card shows their own answer, and the host’s counts the guests', async () => {
  const [ada, ben, cy] = await (await openSite()).friends('Ada', 'Ben', 'Cy');
  const path = await ada.does('/events', choir);
  await ben.does(`${path}/answer`, { answer: 'going', onCard: '1' });
  const card = `/posts/${path.split('/').pop()}`;
  const pressed = async (member) => (await member.opens(card)).texts('.event-choices [aria-pressed=true]');
  expect([await pressed(ben), await pressed(cy)]).toEqual([['Going'], []]);
  expect((await ada.opens(card)).texts('.event-answer a')).toEqual(['2 going', 'Invite people']);
});
