import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { thisDayInEarlierYears } from '../../src/fakebook/content/collections/on-this-day.ts';
import { setStatus } from '../../src/fakebook/people/accounts/status.ts';
import { startWorkers } from '../../src/jobs/workers.ts';
import { atOnce, openNetwork } from '../support/fakebook.ts';
import { samplePhoto } from '../support/images.ts';
import { openSite } from '../support/site.ts';

/** Near enough that the members' cookies last until then. */
const DAY = new Date(Date.now() + 5 * 86_400_000).toISOString().slice(0, 10);
const atHour = (hour) => Date.parse(DAY) + hour * 3_600_000;

/** Moves the clock, and lets the jobs that were waiting for it run. */
async function skipTo({ fakebook, settle }, time) {
  await settle();
  vi.useFakeTimers({ toFake: ['Date'], now: time, shouldAdvanceTime: true });
  onTestFinished(() => vi.useRealTimers());
  const due = (await fakebook.system.tasks.queue.getDelayed()).filter(({ name }) => name === 'post-due');
  await Promise.all(due.map((job) => job.promote().catch(() => {})));
  await settle();
}

test('a scheduled post is read in the member’s zone, hidden until due, and can be moved', async () => {
  const site = await openSite();
  const [ada, ben] = await site.friends('Ada', 'Ben');
  await ada.does('/settings/dates', { timeZone: 'Asia/Tokyo' });
  const post = await ada.posts('Surprise @Ben', { publishAt: `${DAY}T09:00` });
  const dueAt = async () => (await site.fakebook.posts.reader.get(ada.id, post)).publishedAt;
  expect(await dueAt()).toBe(atHour(0));
  await ada.does(`/posts/${post}/edit`, { publishAt: `${DAY}T09:00-02:00` });
  expect(await dueAt()).toBe(atHour(11));

  await skipTo(site, atHour(1));
  for (const path of ['/', `/users/${ada.id}`, '/search?q=surpri', '/notifications', `/posts/${post}`]) {
    expect((await ben.opens(path)).words, path).not.toContain('Surprise');
  }
  expect([(await ada.opens('/')).postIds, (await ada.opens('/scheduled')).postIds]).toEqual([[], [post]]);
  for (const publishAt of ['soon', '2001-01-01T00:00', '2099-02-30T00:00']) {
    expect((await ada.sends('/posts', { text: 'Kept', publishAt })).texts('textarea[name=text]')).toEqual([
      'Kept',
    ]);
  }
});

test('what fell due while no worker ran happens at the start, once, with two of them', async () => {
  const first = await openNetwork();
  const [ada, ben] = await first.friends('Ada', 'Ben');
  const group = await first.fakebook.groups.create(ben, { name: 'Club', privacy: 'open' });
  await first.fakebook.groups.memberships.join(ada, group);
  const publishAt = Date.now() + 1500;
  const publish = (draft) => first.fakebook.posts.publish(ada, { ...draft, publishAt });
  const [, inGroup, cancelled] = [
    await publish({ text: 'Due' }),
    await publish({ text: 'Left', groupId: group }),
    await publish({ text: 'No' }),
  ];
  await first.fakebook.posts.delete(ada, cancelled.id);
  await first.fakebook.groups.memberships.leave(ada, group);
  await expect.poll(() => Date.now()).toBeGreaterThan(publishAt);

  const second = await openNetwork({ prefix: first.prefix });
  const workers = startWorkers(second.fakebook);
  onTestFinished(() => workers.close());
  await first.settle();
  await expect.poll(() => first.feedTexts(ben)).toEqual(['Due']);
  await expect.poll(() => first.fakebook.posts.reader.get(ada, inGroup.id)).toMatchObject({ audience: 'me' });
  await first.settle();
  expect(await first.fakebook.check()).toEqual([]);
});

test('a post that missed its album is the author’s alone, even when they share it again', async () => {
  const site = await openSite();
  const [ada, ben] = await site.friends('Ada', 'Ben');
  const album = await site.fakebook.posts.publish(ben.id, { text: '', albumTitle: 'Trip' });
  const path = join(site.dataDir, 'a.jpg');
  await writeFile(path, await samplePhoto({ width: 60, height: 40 }));
  const draft = { text: 'Mine', albumId: album.id, photos: [{ path, name: 'a.jpg', bytes: 1000 }] };
  const { id } = await site.fakebook.posts.publish(ada.id, { ...draft, publishAt: atHour(0) });
  await ada.does(`/friends/${ben.id}/remove`);
  await skipTo(site, atHour(1));
  await ada.does(`/posts/${id}/edit`, { audience: 'members' });
  expect((await ben.sends(`/posts/${id}/delete`)).status).toBe(403);
});

test.each([
  ['its author is suspended', 'author', 'suspended', 'restored'],
  ['the owner of its wall is leaving', 'owner', 'leaving', 'returned'],
])('a post that falls due while %s waits, and goes out on their return', async (_, who, away, back) => {
  const network = await openNetwork();
  const { posts, system } = network.fakebook;
  const { reader } = posts;
  await network.member('Admin');
  const [author, owner] = await network.friends('Ada', 'Ben');
  const { id } = await posts.publish(author, { text: 'Cheers', wallId: owner, publishAt: atHour(0) });
  await setStatus(system, { author, owner }[who], away);
  for (const hour of [1, 2]) await skipTo(network, atHour(hour));
  expect(await network.fakebook.check()).toEqual([]);

  await setStatus(system, { author, owner }[who], back);
  await network.settle();
  expect(await network.fakebook.check()).toEqual([]);
  await skipTo(network, atHour(3));
  expect(await reader.get(owner, id)).toMatchObject({ audience: 'friends', wallId: owner });
});

test('the check reports a scheduled post whose job was lost, and a rebuild plans them all again', async () => {
  const network = await openNetwork();
  const { fakebook, feedTexts } = network;
  const [ada, ben] = await network.friends('Ada', 'Ben');
  await fakebook.posts.publish(ada, { text: 'Early', publishAt: atHour(0) });
  await fakebook.posts.publish(ada, { text: 'Late', publishAt: atHour(2) });
  await network.settle();
  await fakebook.system.tasks.queue.drain(true);
  await skipTo(network, atHour(1));
  expect(await fakebook.check()).toEqual(['Post 1 is still scheduled, though its time has passed.']);

  await fakebook.rebuild();
  await network.settle();
  expect([await fakebook.check(), await feedTexts(ben)]).toEqual([[], ['Early']]);
  await skipTo(network, atHour(3));
  expect(await feedTexts(ben)).toEqual(['Late', 'Early']);
});

test('a poll counts each member once, lets votes change, and closes on time', async () => {
  const site = await openSite();
  const [ada, ben] = await site.friends('Ada', 'Ben');
  const one = await ada.posts('When?', { options: 'Sat\r\nSun\n\n', closesAt: `${DAY}T00:00Z` });
  const many = await ada.posts('What?', { options: ['Tea', 'Cake', 'Jam'], multiple: 'yes' });
  for (const post of [one, many]) await atOnce(6, (n) => ben.does(`/posts/${post}/vote`, { option: n % 2 }));
  await ben.does(`/posts/${one}/vote`, { option: 1 });
  await ada.does(`/posts/${many}/vote`, { option: 0 });
  await ben.does(`/posts/${many}/unvote`, { option: 1 });
  const counts = async (post) =>
    (await site.fakebook.posts.reader.get(ada.id, post)).poll.results.map(({ count }) => count);
  expect([await counts(one), await counts(many)]).toEqual([
    [0, 1],
    [2, 0, 0],
  ]);
  expect((await ben.sends(`/posts/${one}/vote`, { option: 2 })).status).toBe(422);
  expect((await ada.sends('/posts', { text: 'Hm?', options: 'Only\nOnly' })).refusal).toContain('from 2');

  await skipTo(site, atHour(1));
  expect((await ben.sends(`/posts/${one}/vote`, { option: 0 })).words).toContain('closed');
  expect((await ada.opens('/notifications')).words).toContain('Your poll has closed');
});

test('29 February is kept on the 28th in other years, and friends hear of it once, in the morning', async () => {
  const { fakebook, friends, member } = await openNetwork();
  const [[ada, ben], stan] = [await friends('Ada', 'Ben'), await member('Stan')];
  const { notifications, accounts } = fakebook;
  const { birthdays } = fakebook.profiles;
  await expect(birthdays.set(ada, { month: 2, day: 29, year: 2001 })).rejects.toThrow('not a date');
  await birthdays.set(ada, { month: 2, day: 29, year: 2000 });
  await accounts.setZone(ada, 'timeZone', 'Pacific/Auckland');
  expect(await birthdays.upcoming(ben, 'UTC', Date.UTC(2031, 1, 27))).toMatchObject([
    { date: '2031-02-28', inDays: 1, turning: 31 },
  ]);
  expect(await birthdays.upcoming(ben, 'UTC', Date.UTC(2031, 2, 1))).toMatchObject([{ date: '2032-02-29' }]);
  expect(await birthdays.upcoming(stan, 'UTC')).toEqual([]);

  const heardAt = async (hour) => {
    await birthdays.announce(Date.UTC(2031, 1, 27, hour));
    return (await notifications.open(ben)).filter(({ kind, unread }) => kind === 'birthday' && unread).length;
  };
  expect([await heardAt(17), await heardAt(18), await heardAt(19)]).toEqual([0, 1, 0]);
});

test('on this day shows earlier years’ posts by the member’s own calendar', async () => {
  const { fakebook, member } = await openNetwork();
  const authorId = await member('Ada');
  const times = ['2020-02-27T16:00Z', '2020-02-29T03:00Z', '2021-02-28T03:00Z', '2021-02-28T16:00Z'];
  await fakebook.system.loader.posts(
    times.map((text) => ({ authorId, text, audience: 'me', publishedAt: Date.parse(text) })),
  );
  await fakebook.rebuild();
  const on = async (day) =>
    (
      await fakebook.posts.collections.during(
        authorId,
        await thisDayInEarlierYears('Asia/Tokyo', Date.parse(day)),
      )
    ).map(({ text }) => text);
  expect(await on('2023-02-28')).toEqual([times[2], times[1], times[0]]);
  expect(await on('2024-02-29')).toEqual([times[1]]);
});

test('an editor that was open while its post went out still saves, with its old time or with none', async () => {
  const site = await openSite();
  const ada = await site.member('Ada');
  const post = await ada.posts('Draft', { publishAt: `${DAY}T01:00Z` });
  const time = (await ada.opens(`/posts/${post}/edit`)).html.querySelector('#publishAt');
  expect(time.hasAttribute('required')).toBe(false);

  await skipTo(site, atHour(2));
  for (const publishAt of [time.getAttribute('value'), '']) {
    await ada.does(`/posts/${post}/edit`, { text: `Better${publishAt}`, publishAt });
    expect((await ada.opens('/')).texts('.post-text')).toEqual([`Better${publishAt}`]);
  }
});

test('a post that has gone out cannot be put off, and an abbreviation is no time zone', async () => {
  const ada = await (await openSite()).member('Ada');
  const post = await ada.posts('Out');
  const late = await ada.sends(`/posts/${post}/edit`, { text: 'Not yet', publishAt: `${DAY}T09:00` });
  expect([late.status, late.texts('textarea[name=text]')]).toEqual([422, ['Not yet']]);
  expect((await ada.sends('/settings/dates', { timeZone: 'IST' })).status).toBe(422);
});

test('saved posts are listed until they go from sight', async () => {
  const [ada, ben] = await (await openSite()).friends('Ada', 'Ben');
  const post = await ada.posts('A recipe');
  await ben.does(`/posts/${post}/save`);
  expect((await ben.opens('/saved')).postIds).toEqual([post]);
  await ada.does(`/friends/${ben.id}/remove`);
  expect((await ben.opens('/saved')).postIds).toEqual([]);
});
