import { expect, onTestFinished, test, vi } from 'vitest';
import { checkEvent } from '../../../src/fakebook/content/events/form.ts';
import { openNetwork } from '../../support/fakebook.ts';

const choir = { title: 'Choir', date: '2090-03-19', time: '19:00', zone: 'Europe/London' };
const weekly = { ...choir, repeat: 'weekly', until: '2090-04-02' };

const daysOf = async (form) => (await checkEvent({ ...choir, ...form })).dates.map(({ day }) => day);

async function planned(form, guestCount = 2) {
  const network = await openNetwork();
  const [host, ...guests] = await network.friends(
    'Ada',
    ...Array.from({ length: guestCount }, (_, n) => `Guest${n}`),
  );
  const { events } = network.fakebook;
  const id = await events.create(host, form);
  const answerOf = async (member, day?) => (await events.agenda.get(member, id, day)).answer;
  async function told(member) {
    await network.settle();
    const topics = await network.redis.zrange(network.keys.notifications(member), '0', '-1');
    return topics.filter((topic) => topic.startsWith('event')).map((topic) => topic.replace(`:${id}`, ''));
  }
  return { ...network, events, host, guests, id, answerOf, told };
}

test('a weekly event keeps its time on the clock when the clocks change', async () => {
  const { dates } = await checkEvent(weekly);
  expect(dates.map(({ start }) => new Date(start).toISOString().slice(5, 16))).toEqual([
    '03-19T19:00',
    '03-26T18:00',
    '04-02T18:00',
  ]);
});

test('a monthly event falls on the last day, or the last such weekday, of a month that is too short', async () => {
  const form = { date: '2090-01-31', until: '2090-03-31' };
  expect(await daysOf({ ...form, repeat: 'monthly' })).toEqual(['2090-01-31', '2090-02-28', '2090-03-31']);
  expect(await daysOf({ ...form, repeat: 'monthlyWeekday' })).toEqual([
    '2090-01-31',
    '2090-02-28',
    '2090-03-28',
  ]);
});

test.each([
  ['title', { title: ' ' }],
  ['date', { date: '2090-02-30' }],
  ['date', { date: '2001-01-01' }],
  ['time', { time: '25:00' }],
  ['zone', { zone: 'Mars/Olympus' }],
  ['endDate', { endDate: '2090-03-18' }],
  ['until', { repeat: 'weekly', until: '2999-01-01' }],
  ['capacity', { capacity: 0 }],
])('a bad %s is refused at its field', async (field, form) => {
  await expect(checkEvent({ ...choir, ...form })).rejects.toMatchObject({ field });
});

test('twelve answers at once fill three places exactly', async () => {
  const { events, host, guests, id } = await planned({ ...choir, capacity: 3 }, 12);
  await Promise.all([...guests, ...guests].map((guest) => events.answer(guest, id, 'going')));
  expect(await events.agenda.get(host, id)).toMatchObject({
    placesTaken: 3,
    guests: { going: { count: 4 }, waiting: { count: 9 } },
  });
});

test('a freed or added place goes to whoever has waited longest, who is told', async () => {
  const { events, host, guests, id, answerOf, told } = await planned({ ...choir, capacity: 1 }, 3);
  const [ben, cy, di] = guests;
  for (const guest of [ben, cy, di, cy]) await events.answer(guest, id, 'going');
  await events.answer(ben, id, 'no');
  expect([await answerOf(cy), await answerOf(di)]).toEqual(['going', 'waiting']);
  expect([await told(ben), await told(cy)]).toEqual([[], ['eventSeat:d20900319']]);
  await events.edit(host, id, { ...choir, capacity: 2 });
  expect(await told(di)).toEqual(['eventSeat:d20900319']);
});

test('someone who can no longer see the event loses their place to someone who waits', async () => {
  const { fakebook, events, host, guests, id, answerOf, settle } = await planned({ ...choir, capacity: 1 });
  for (const guest of guests) await events.answer(guest, id, 'going');
  await settle();
  await fakebook.friendships.remove(host, guests[0]);
  const review = (await fakebook.system.tasks.queue.getDelayed()).find(({ name }) => name === 'event-review');
  await fakebook.system.tasks.perform(review.name, review.data);
  expect(await answerOf(guests[1])).toBe('going');
});

test('answers follow a date that is moved, and those who answered are told', async () => {
  const { events, host, guests, id, answerOf, told } = await planned(weekly);
  await events.answer(guests[0], id, 'maybe', '2090-03-26');
  await events.edit(host, id, { ...weekly, date: '2090-03-20', text: 'Mondays now' });
  expect([await answerOf(guests[0], '2090-03-20'), await answerOf(guests[0], '2090-03-27')]).toEqual([
    undefined,
    'maybe',
  ]);
  expect([await told(guests[0]), await told(guests[1])]).toEqual([['eventChanged'], []]);
});

test('cancelling one date tells its guests only, and closes its answers', async () => {
  const { events, host, guests, id, told } = await planned(weekly);
  await events.answer(guests[0], id, 'going', '2090-03-26');
  await events.answer(guests[1], id, 'going', '2090-04-02');
  await events.setCancelled(host, id, true, '2090-03-26');
  expect([await told(guests[0]), await told(guests[1])]).toEqual([['eventCancelled:d20900326'], []]);
  await expect(events.answer(guests[1], id, 'going', '2090-03-26')).rejects.toThrow('cancelled');
});

test('a reminder is due the day before, comes once, and plans the next', async () => {
  const { fakebook, events, guests, id, told, settle } = await planned(weekly);
  await events.answer(guests[0], id, 'going');
  await events.answer(guests[1], id, 'no');
  await settle();
  const waiting = async () =>
    (await fakebook.system.tasks.queue.getDelayed()).filter(({ name }) => name === 'event-reminder');
  const [job] = await waiting();
  expect(job.data.at).toBe(Date.parse('2090-03-18T19:00Z'));
  await job.promote();
  await fakebook.system.tasks.perform(job.name, job.data);
  expect([await told(guests[0]), await told(guests[1])]).toEqual([['eventReminder:d20900319'], []]);
  expect((await waiting()).map(({ data }) => data.at)).toEqual([Date.parse('2090-03-25T18:00Z')]);
});

test('answers are exported, checked, rebuilt and erased', async () => {
  const { fakebook, events, guests, id, answerOf, redis, keys, settle } = await planned({
    ...choir,
    capacity: 1,
  });
  const [ben, cy] = guests;
  for (const guest of guests) await events.answer(guest, id, 'going');
  await settle();
  await redis.srem(keys.touchedPosts(ben), id);
  expect(await fakebook.check()).toHaveLength(1);
  await fakebook.rebuild();
  expect(await fakebook.check()).toEqual([]);
  expect(await events.upkeep.export(ben)).toMatchObject({
    eventAnswers: [{ postId: id, date: choir.date, answer: 'going' }],
  });
  await events.upkeep.erase(ben);
  expect([await answerOf(ben), await answerOf(cy)]).toEqual([undefined, 'going']);
});

test('an answer for all dates queues where one is full, yields to a later one, and reaches dates added afterwards', async () => {
  const form = { ...weekly, capacity: 1 };
  const { events, host, guests, id, answerOf, told } = await planned(form);
  const [ben, cy] = guests;
  await events.answer(cy, id, 'going', '2090-03-26');
  await events.answer(ben, id, 'maybe');
  await told(host);
  await events.answerAll(ben, id, 'going');
  await events.answer(ben, id, 'no', '2090-04-02');
  await events.edit(host, id, { ...form, until: '2090-04-09' });
  expect(await told(ben)).toEqual(['eventChanged']);
  const days = ['2090-03-19', '2090-03-26', '2090-04-02', '2090-04-09'];
  expect(await Promise.all(days.map((day) => answerOf(ben, day)))).toEqual([
    'going',
    'waiting',
    'no',
    'going',
  ]);
  expect(await told(host)).toEqual(expect.arrayContaining(['eventGoing', 'eventGoing:d20900326']));
  expect(await told(host)).not.toContain('eventMaybe:d20900319');
});

test('a series with no end gains dates as years pass, with their answers and reminders, and sheds old ones', async () => {
  const { fakebook, events, host, guests, id, answerOf, told } = await planned({
    ...choir,
    repeat: 'weekly',
    isEndless: true,
  });
  const [ben] = guests;
  await events.answerAll(ben, id, 'going');
  await told(ben);
  const { tasks } = fakebook.system;
  const job = (await tasks.queue.getDelayed()).find(({ name }) => name === 'event-extension');
  vi.setSystemTime('2096-01-01');
  onTestFinished(() => void vi.useRealTimers());
  expect(await fakebook.check()).toContainEqual(expect.stringContaining('running out of dates'));
  await tasks.perform(job.name, job.data);

  const { dates } = (await events.agenda.get(host, id)).post.event;
  expect([dates[0].day, dates.at(-1).day]).toEqual(['2093-01-04', '2096-12-30']);
  expect(await answerOf(ben, '2096-12-30')).toBe('going');
  expect(await told(ben)).toEqual([]);
  const reminders = (await tasks.queue.getDelayed()).filter(({ name }) => name === 'event-reminder');
  expect(reminders.map(({ data }) => data.at)).toContain(Date.parse('2096-01-07T19:00Z'));
  expect((await events.upkeep.export(ben)).eventAnswers).toHaveLength(54);
});

test('the host counts as going until they say otherwise', async () => {
  const { events, host, id, answerOf } = await planned(choir);
  expect(await answerOf(host)).toBe('going');
  await events.answer(host, id, 'no');
  expect((await events.agenda.get(host, id)).guests.going.count).toBe(0);
  await events.withdraw(host, id);
  expect(await answerOf(host)).toBe('going');
});

test('invitations are exported and erased, and go with their event', async () => {
  const { fakebook, events, host, guests, id, redis, keys, settle } = await planned(choir);
  await events.guests.invite(host, id, guests);
  expect(await events.upkeep.export(guests[0])).toMatchObject({ eventInvitations: [{ postId: id }] });
  await events.upkeep.erase(guests[0]);
  expect((await events.agenda.get(host, id)).yetToAnswer.map((person) => person.id)).toEqual([guests[1]]);
  await fakebook.posts.delete(host, id);
  await settle();
  expect(await redis.exists(keys.invitedGuests(id))).toBe(0);
});
