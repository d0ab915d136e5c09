import { DAY } from '../../../platform/time/units.ts';
import { ALL_DATES, datesAhead } from '../../model/event.ts';
import type { MemberId, PostId } from '../../model/ids.ts';
import type { Core } from '../../storage/core.ts';
import { loadInvited } from '../../storage/records/answers.ts';
import { loadEvent, touchedBy } from '../../storage/records/posts.ts';
import { checkEach, forEachId, isoTime, type Upkeep } from '../../storage/upkeep.ts';
import { Answers } from './answers.ts';
import { CalendarSubscriptions } from './calendar-subscriptions.ts';
import type { Reminders } from './reminders.ts';
import type { Series } from './series.ts';
import type { WaitingLists } from './waiting-lists.ts';

/** An endless series is kept a year ahead. */
const LEAST_AHEAD_MS = 180 * DAY;

interface Dependencies {
  series: Series;
  reminders: Reminders;
  waitingLists: WaitingLists;
}

export function eventsUpkeep(core: Core, { series, reminders, waitingLists }: Dependencies): Upkeep {
  const { store } = core;
  const [answers, subscriptions] = [new Answers(store), new CalendarSubscriptions(core)];
  const { redis, keys } = store;

  async function answersOf(memberId: MemberId) {
    const found = (await touchedBy(store, memberId)).map(async (postId) =>
      (await answers.list(postId)).flatMap((one) => (one.memberId === memberId ? { ...one, postId } : [])),
    );
    return (await Promise.all(found)).flat();
  }

  async function guestsOf(id: PostId): Promise<MemberId[]> {
    const [given, invited] = await Promise.all([answers.list(id), loadInvited(store, id)]);
    return [...new Set([...given.map(({ memberId }) => memberId), ...invited])];
  }

  async function invitationsOf(memberId: MemberId) {
    const found = (await touchedBy(store, memberId)).map(async (postId) => {
      const at = await redis.zscore(keys.invitedGuests(postId), memberId);
      return at ? [{ postId, at: isoTime(Number(at)) }] : [];
    });
    return (await Promise.all(found)).flat();
  }

  return {
    name: 'events',

    rebuild: () =>
      forEachId<PostId>(store, keys.nextPostId, async (id) => {
        const post = await series.refresh(id);
        if (!post) return;
        await Promise.all(
          (await guestsOf(id)).map((memberId) => redis.sadd(keys.touchedPosts(memberId), id)),
        );
        await reminders.plan(post);
        await waitingLists.review(post);
      }),

    check: () =>
      checkEach<PostId>(store, keys.nextPostId, async (id) => {
        const [post, given] = await Promise.all([loadEvent(store, id), answers.list(id)]);
        if (!post) return [given.length > 0 && `Post ${id} has answers, but is not an event.`];
        const { event } = post;
        const idle = datesAhead(event).map(({ number, day }) => {
          const count = (answer: string) =>
            given.filter((one) => one.number === number && one.answer === answer).length;
          const isIdle = count('waiting') > 0 && count('going') < (event.capacity ?? Infinity);
          return isIdle && `Event ${id} has both free places and a waiting list on ${day}.`;
        });
        const unlisted = (await guestsOf(id)).map(
          async (memberId) =>
            !(await redis.sismember(keys.touchedPosts(memberId), id)) &&
            `Member ${memberId} is a guest of event ${id}, which their list of posts lacks.`,
        );
        const isRunningOut =
          event.schedule.isEndless && (event.dates.at(-1)?.start ?? 0) < Date.now() + LEAST_AHEAD_MS;
        return [
          Boolean(isRunningOut) && `Event ${id} has no end, but is running out of dates.`,
          ...idle,
          ...(await Promise.all(unlisted)),
        ];
      }),

    export: async (memberId) => {
      const eventAnswers = (await answersOf(memberId)).map(async ({ postId, number, answer }) => {
        const date = (await loadEvent(store, postId))?.event.dates.find((one) => one.number === number);
        return { postId, date: date?.day, isForAllDates: number === ALL_DATES || undefined, answer };
      });
      return {
        eventAnswers: await Promise.all(eventAnswers),
        eventInvitations: await invitationsOf(memberId),
        hasCalendarSubscription: await subscriptions.has(memberId),
      };
    },

    erase: async (memberId) => {
      await subscriptions.revoke(memberId);
      await Promise.all((await touchedBy(store, memberId)).map((id) => redis.del(keys.deletedTitle(id))));
      for (const { postId } of await invitationsOf(memberId))
        await redis.zrem(keys.invitedGuests(postId), memberId);
      for (const { postId, number } of await answersOf(memberId))
        await waitingLists.set(postId, number, memberId);
    },
  };
}
