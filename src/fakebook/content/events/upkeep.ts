import { datesAhead } from '../../model/event.ts';
import type { MemberId, PostId } from '../../model/ids.ts';
import type { Post } from '../../model/post.ts';
import { isEvent } from '../../model/post.ts';
import type { Core } from '../../storage/core.ts';
import { loadEvent, touchedBy } from '../../storage/records/posts.ts';
import { checkEach, forEachId, type Upkeep } from '../../storage/upkeep.ts';
import type { PostRecords } from '../posts/records.ts';
import { Answers } from './answers.ts';
import { CalendarSubscriptions } from './calendar-subscriptions.ts';
import { numbered, spansOf } from './recurrence.ts';
import type { Reminders } from './reminders.ts';
import type { WaitingLists } from './waiting-lists.ts';

interface Dependencies {
  postRecords: PostRecords;
  reminders: Reminders;
  waitingLists: WaitingLists;
}

/** A country may have changed its clocks since the dates were worked out. */
async function withFreshDates(post: Post): Promise<Post> {
  if (!isEvent(post)) return post;
  const event = { ...post.event, ...numbered(await spansOf(post.event.schedule), post.event) };
  if (JSON.stringify(event) === JSON.stringify(post.event)) return post;
  return { ...post, event: { ...event, revision: (event.revision ?? 0) + 1 } };
}

export function eventsUpkeep(core: Core, { postRecords, reminders, waitingLists }: Dependencies): Upkeep {
  const { store } = core;
  const [answers, subscriptions] = [new Answers(store), new CalendarSubscriptions(core)];
  const { redis, keys } = store;

  async function answersOf(memberId: MemberId) {
    const found = (await touchedBy(store, memberId)).map(async (postId) =>
      (await answers.list(postId)).flatMap((one) => (one.memberId === memberId ? { ...one, postId } : [])),
    );
    return (await Promise.all(found)).flat();
  }

  return {
    name: 'events',

    rebuild: () =>
      forEachId<PostId>(store, keys.nextPostId, async (id) => {
        const post = await postRecords.revise(id, withFreshDates);
        if (!isEvent(post)) return;
        await Promise.all(
          (await answers.list(id)).map(({ memberId }) => redis.sadd(keys.touchedPosts(memberId), id)),
        );
        await reminders.plan(post);
        await waitingLists.review(post);
      }),

    check: () =>
      checkEach<PostId>(store, keys.nextPostId, async (id) => {
        const given = await answers.list(id);
        if (given.length === 0) return [];
        const post = await loadEvent(store, id);
        if (!post) return [`Post ${id} has answers, but is not an event.`];
        const { event } = post;
        const idle = datesAhead(event).map(({ number, day }) => {
          const count = (answer: string) =>
            given.filter((one) => one.number === number && one.answer === answer).length;
          const isIdle = count('waiting') > 0 && count('going') < (event.capacity ?? Infinity);
          return isIdle && `Event ${id} has both free places and a waiting list on ${day}.`;
        });
        const unlisted = [...new Set(given.map(({ memberId }) => memberId))].map(
          async (memberId) =>
            !(await redis.sismember(keys.touchedPosts(memberId), id)) &&
            `Member ${memberId} answered event ${id}, which their list of posts lacks.`,
        );
        return [...idle, ...(await Promise.all(unlisted))];
      }),

    export: async (memberId) => {
      const eventAnswers = (await answersOf(memberId)).map(async ({ postId, number, answer }) => {
        const date = (await loadEvent(store, postId))?.event.dates.find((one) => one.number === number);
        return { postId, date: date?.day, answer };
      });
      return {
        eventAnswers: await Promise.all(eventAnswers),
        hasCalendarSubscription: await subscriptions.has(memberId),
      };
    },

    erase: async (memberId) => {
      await subscriptions.revoke(memberId);
      await Promise.all((await touchedBy(store, memberId)).map((id) => redis.del(keys.deletedTitle(id))));
      for (const { postId, number } of await answersOf(memberId))
        await waitingLists.set(postId, number, memberId);
    },
  };
}
