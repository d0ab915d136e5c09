import { expect, test } from 'vitest';
import { apiFor } from '../../support/api.ts';
import { openSite } from '../../support/site.ts';

async function twoFriends() {
  const site = await openSite();
  const [ada, ben] = await site.friends('Ada', 'Ben');
  return { adas: await apiFor(site, ada), bens: await apiFor(site, ben) };
}

test('a group’s posts and members are for those who have joined', async () => {
  const { adas, bens } = await twoFriends();
  const { body: group } = await adas.post('/groups', { name: 'Choir', privacy: 'open' });
  const path = `/groups/${group.id}`;
  await adas.post('/posts', { text: 'Practice at six', groupId: group.id });
  expect(await bens.all('/groups/others')).toMatchObject([{ name: 'Choir' }]);
  expect(await bens.all('/search/groups?q=choir')).toHaveLength(1);
  expect(await bens.all(`${path}/posts`)).toEqual([]);
  expect((await bens.get(`${path}/members`)).status).toBe(403);

  expect((await bens.post(`${path}/join`)).body).toMatchObject({ myStanding: 'member', memberCount: 2 });
  expect(await bens.all(`${path}/posts`)).toMatchObject([{ text: 'Practice at six' }]);
  expect(await bens.all(`${path}/members`)).toMatchObject([{ standing: 'owner' }, { standing: 'member' }]);
  expect((await bens.get(`${path}/members?standing=banned`)).body.code).toBe('staff-only');
  await bens.post(`${path}/leave`);
  expect(await bens.all('/groups')).toEqual([]);
});

test('an event that repeats is answered for one date, or for all', async () => {
  const { adas, bens } = await twoFriends();
  const [first, second] = ['06-01', '06-08'].map((day) => `${new Date().getFullYear() + 1}-${day}`);
  const swim = {
    title: 'Swim',
    date: first,
    time: '19:30',
    zone: 'Asia/Tokyo',
    repeat: 'weekly',
    until: second,
  };
  expect((await adas.post('/events', { ...swim, time: '7pm' })).body).toMatchObject({
    code: 'bad-time-of-day',
    field: 'time',
  });
  expect((await adas.post('/events', { ...swim, groupId: '1', audience: 'me' })).body).toMatchObject({
    code: 'private-in-group',
    field: 'audience',
  });
  const { body: event } = await adas.post('/events', swim);
  expect(event).toMatchObject({ startsAt: `${first}T10:30:00.000Z`, dates: [first, second] });
  const path = `/events/${event.id}/answer`;
  const answers = async () => (await bens.all('/events?everyDate=true')).map(({ myAnswer }) => myAnswer);

  expect(await bens.all('/events')).toMatchObject([{ title: 'Swim', date: first }]);
  expect((await bens.put(path, { answer: 'maybe', date: second })).body.guests.maybe.count).toBe(1);
  expect(await answers()).toEqual([undefined, 'maybe']);
  await bens.delete(`${path}?date=${second}`);
  expect(await answers()).toEqual([undefined, undefined]);
  await bens.put(path, { answer: 'going', everyDate: true });
  expect(await answers()).toEqual(['going', 'going']);
  expect((await bens.get(`/events/${event.id}?date=${second}`)).body.date).toBe(second);
  expect((await bens.get(`/events/${event.id}?date=2001-01-01`)).status).toBe(404);
});
