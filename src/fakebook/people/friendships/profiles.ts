import { Refusal } from '../../model/errors.ts';
import { type MemberId, toIds } from '../../model/ids.ts';
import type { Person } from '../../model/person.ts';
import type { Core } from '../../storage/core.ts';
import { fillPage, type Page } from '../../storage/paging.ts';
import { allMemberIds } from '../../storage/records/members.ts';
import { readTimelines } from '../../storage/timelines.ts';

const PEOPLE_PER_PAGE = 60;
const FRIENDS_ON_PROFILE = 9;

const alphabet = new Intl.Collator('en', { numeric: true });
const byName = (a: Person, b: Person): number => alphabet.compare(a.fullName, b.fullName) || a.id - b.id;

/** How another member stands to the viewer: `asked` if the viewer sent a request, `asking` if they received one. */
export type Standing = 'self' | 'friend' | 'asked' | 'asking' | 'stranger';

export interface PersonWithStanding extends Person {
  standing: Standing;
}

export interface PeoplePreview {
  count: number;
  some: Person[];
}

export interface Profile extends PersonWithStanding {
  about: string;
  joinedAt: number;
  cover?: string;
  isMuted: boolean;
  friends: PeoplePreview;
  mutualFriends: PeoplePreview;
}

/** Reading the graph: who someone is, whom they know, and who is waiting for an answer. */
export class Profiles {
  constructor(private readonly core: Core) {}

  async get(viewerId: MemberId, id: MemberId): Promise<Profile> {
    const { redis, keys } = this.core.store;
    const [person, standing, [about, joinedAt, cover], isMuted, friendIds, mutualIds] = await Promise.all([
      this.core.people.get(viewerId, id),
      this.standing(viewerId, id),
      redis.hmget(keys.account(id), 'about', 'joinedAt', 'cover'),
      redis.sismember(keys.muted(viewerId), id),
      this.friendIds(id),
      viewerId === id ? [] : this.mutualIds(viewerId, id),
    ]);
    const [friends, mutualFriends] = await Promise.all([
      this.preview(viewerId, friendIds),
      this.preview(viewerId, mutualIds),
    ]);
    return {
      ...person,
      standing,
      about: about ?? '',
      joinedAt: Number(joinedAt),
      cover: cover ?? undefined,
      isMuted: isMuted === 1,
      friends,
      mutualFriends,
    };
  }

  /** A member's friends by name. The cursor is the id of the last one shown. */
  async friends(
    viewerId: MemberId,
    id: MemberId,
    options: { mutual?: boolean; cursor?: string } = {},
  ): Promise<Page<PersonWithStanding>> {
    const [ids] = await Promise.all([
      options.mutual ? this.mutualIds(viewerId, id) : this.friendIds(id),
      this.core.people.get(viewerId, id),
    ]);
    return this.pageByName(viewerId, ids, options.cursor);
  }

  /** Every member whom the viewer can see, by name. */
  async members(viewerId: MemberId, cursor?: string): Promise<Page<PersonWithStanding>> {
    return this.pageByName(viewerId, await allMemberIds(this.core.store), cursor);
  }

  async requests(
    viewerId: MemberId,
    direction: 'received' | 'sent',
    cursor?: string,
  ): Promise<Page<PersonWithStanding>> {
    const { store, people } = this.core;
    const key =
      direction === 'received' ? store.keys.requestsReceived(viewerId) : store.keys.requestsSent(viewerId);
    const standing: Standing = direction === 'received' ? 'asking' : 'asked';
    return fillPage(
      cursor,
      (after, count) => readTimelines(store, [key], after, count),
      async (entries) => {
        const ids = entries.map((entry) => entry.id as MemberId);
        const viewer = await people.around(viewerId, ids);
        return ids.map((id) => viewer.person(id)).map((person) => person && { ...person, standing });
      },
    );
  }

  /** Every friend by name, for a list to choose from. */
  async allFriends(viewerId: MemberId): Promise<Person[]> {
    const ids = await this.friendIds(viewerId);
    return (await this.core.people.around(viewerId, ids)).persons(ids).sort(byName);
  }

  /** Whom to offer for a conversation, a group or a mention: friends or, in a family, everyone else. */
  async contacts(viewerId: MemberId): Promise<Person[]> {
    const { store, people, network } = this.core;
    if (!(await network.isFamily())) return this.allFriends(viewerId);
    const ids = (await allMemberIds(store)).filter((id) => id !== viewerId);
    return (await people.around(viewerId, ids)).persons(ids).sort(byName);
  }

  withStandings<Who extends Person>(
    viewerId: MemberId,
    people: Who[],
  ): Promise<(Who & PersonWithStanding)[]> {
    return Promise.all(
      people.map(async (person) => ({ ...person, standing: await this.standing(viewerId, person.id) })),
    );
  }

  private async pageByName(
    viewerId: MemberId,
    ids: MemberId[],
    cursor?: string,
  ): Promise<Page<PersonWithStanding>> {
    if (cursor && !/^\d{1,14}$/.test(cursor)) throw new Refusal({ code: 'bad-cursor' });
    const lastId = Number(cursor ?? 0) as MemberId;
    const viewer = await this.core.people.around(viewerId, [...ids, lastId]);
    const last = viewer.person(lastId);
    const remaining = viewer.persons(ids).filter((person) => !last || byName(last, person) < 0);
    const items = await this.withStandings(viewerId, remaining.sort(byName).slice(0, PEOPLE_PER_PAGE));
    return { items, next: remaining.length > PEOPLE_PER_PAGE ? String(items.at(-1)?.id) : undefined };
  }

  private async standing(viewerId: MemberId, id: MemberId): Promise<Standing> {
    if (viewerId === id) return 'self';
    const { redis, keys } = this.core.store;
    const [isFriend, asked, asking] = await Promise.all([
      redis.sismember(keys.friends(viewerId), id),
      redis.zscore(keys.requestsSent(viewerId), id),
      redis.zscore(keys.requestsReceived(viewerId), id),
    ]);
    if (isFriend) return 'friend';
    if (asked !== null) return 'asked';
    return asking !== null ? 'asking' : 'stranger';
  }

  private async friendIds(id: MemberId): Promise<MemberId[]> {
    return toIds(await this.core.store.redis.smembers(this.core.store.keys.friends(id)));
  }

  private async mutualIds(a: MemberId, b: MemberId): Promise<MemberId[]> {
    const { redis, keys } = this.core.store;
    return toIds(await redis.sinter(keys.friends(a), keys.friends(b)));
  }

  private async preview(viewerId: MemberId, ids: MemberId[]): Promise<PeoplePreview> {
    const shown = ids.sort((a, b) => a - b).slice(0, FRIENDS_ON_PROFILE);
    return { count: ids.length, some: (await this.core.people.around(viewerId, shown)).persons(shown) };
  }
}
