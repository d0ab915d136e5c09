import { Fakebook } from '../../src/fakebook/fakebook.ts';
import type { MemberId } from '../../src/fakebook/model/ids.ts';
import { startWorkers } from '../../src/jobs/workers.ts';
import { inTurns, median, ms, type Row, timed, times, whole } from '../support/figures.ts';
import { type Site, send, settled, type Visitor } from '../support/site.ts';

const POSTS = 40;
const JOBS = 20_000;

async function answerTimes(
  site: Site,
  posters: [Visitor, Record<string, string>][],
  rounds: number,
): Promise<number[]> {
  const works = posters.map(([visitor, fields]) => async () => {
    await settled(site.fakebook);
    return timed(() => send(site, visitor, '/posts', { text: 'What a fine day it has been.', ...fields }));
  });
  return (await inTurns(rounds, works)).map(median);
}

/** The member with the most friends, every one of whom has a feed to keep up. */
async function popularMember(site: Site): Promise<[Visitor, number]> {
  const [id, count] = [...site.friendCounts].reduce((most, entry) => (entry[1] > most[1] ? entry : most));
  for (const friend of await site.fakebook.profiles.allFriends(id)) await site.fakebook.feeds.news(friend.id);
  return [await site.logIn(id), count];
}

export async function posting(site: Site): Promise<Row[]> {
  const { fakebook } = site;
  const [popular, friends] = await popularMember(site);
  const [quietId = popular.id] = [...site.friendCounts].find(([, count]) => count === 10) ?? [];
  const [many = 0, few = 0] = await answerTimes(
    site,
    [
      [popular, {}],
      [await site.logIn(quietId), {}],
    ],
    POSTS,
  );

  // A post is announced to live streams once it is in every feed.
  const listener = fakebook.system.store.subscriberConnection(2000);
  await listener.subscribe(fakebook.system.store.liveChannel);
  const announced = (count: number) =>
    new Promise((resolve) =>
      listener
        .removeAllListeners('message')
        .on('message', (_, signal) => signal.includes('"feed"') && --count === 0 && resolve(0)),
    );
  const post = (count: number) =>
    Promise.all(Array.from({ length: count }, () => send(site, popular, '/posts', { text: 'News' })));
  const postAndSpread = (count: number) => async () => {
    await settled(fakebook);
    return timed(() => Promise.all([announced(count), post(count)]));
  };
  async function spreadAlone(): Promise<number> {
    await settled(fakebook);
    await fakebook.system.tasks.queue.pause();
    await post(POSTS);
    return timed(() => Promise.all([announced(POSTS), fakebook.system.tasks.queue.resume()]));
  }
  const works = [postAndSpread(1), postAndSpread(POSTS), spreadAlone];
  const [one = 0, withPosting = 0, alone = 0] = (await inTurns(9, works)).map(median);
  listener.disconnect();
  const rateOf = (time: number): number => (POSTS * friends * 1000) / time;
  return [
    {
      work: `Posting with ${whole(friends)} friends, against 10`,
      measured: `${ms(many)} against ${ms(few)}, ${times(many / few)}`,
      target: '1.5×',
      isMet: many / few <= 1.5,
    },
    {
      work: `Fan-out of ${POSTS} posts that wait in the queue`,
      measured: `${whole(rateOf(alone))} feed entries a second`,
      target: '100,000',
      isMet: rateOf(alone) >= 100_000,
    },
    { work: 'The same, with the time to post them', measured: `${whole(rateOf(withPosting))} a second` },
    { work: `A post in all ${whole(friends)} feeds`, measured: ms(one), target: '100 ms', isMet: one <= 100 },
  ];
}

export async function groups(site: Site): Promise<Row[]> {
  const { groups } = site.fakebook;
  const { memberships } = site.fakebook.groups;
  const { loader } = site.fakebook.system;
  const extras = Array.from({ length: Math.max(0, 5000 - site.friendCounts.size) }, (_, n) => ({
    name: 'Guest',
    surname: '',
    email: `${Date.now()}.${n}@example.com`,
    passwordHash: '-',
    joinedAt: 0,
  }));
  const [ownerId, ...others] = [...site.friendCounts.keys(), ...(await loader.accounts(extras))].slice(
    0,
    5000,
  ) as [MemberId, ...MemberId[]];
  const owner = await site.logIn(ownerId);
  const posters: [Visitor, Record<string, string>][] = [];
  for (const size of [5000, 5]) {
    const id = await groups.create(ownerId, { name: 'Club', privacy: 'open' });
    for (let start = 0; start < size - 1; start += 200) {
      await Promise.all(
        others
          .slice(start, Math.min(start + 200, size - 1))
          .map((memberId) => memberships.join(memberId, id)),
      );
    }
    posters.push([owner, { group: String(id) }]);
  }
  const [many = 0, few = 0] = await answerTimes(site, posters, 9);
  return [
    {
      work: 'Posting to a group of 5,000, against 5',
      measured: `${ms(many)} against ${ms(few)}, ${times(many / few)}`,
    },
  ];
}

/** Jobs that do nothing, through the real queue and worker, in a network of their own on the same Redis. */
export async function jobs({ redisUrl }: Site): Promise<Row[]> {
  const fakebook = await Fakebook.open({ redisUrl, prefix: 'bench:' });
  fakebook.system.tasks.define('nothing', async () => {});
  for (let added = 0; added < JOBS; added += 1000)
    await fakebook.system.tasks.queue.addBulk(Array(1000).fill({ name: 'nothing', data: {} }));
  const workers = startWorkers(fakebook);
  const rate = (JOBS * 1000) / (await timed(() => settled(fakebook)));
  await workers.close();
  await fakebook.close();
  return [
    { work: 'Job queue', measured: `${whole(rate)} jobs a second`, target: '5,000', isMet: rate >= 5000 },
  ];
}
