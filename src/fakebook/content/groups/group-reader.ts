import { nameWords } from '../../../platform/text/fold.ts';
import { Forbidden, NotFound, Refusal } from '../../model/errors.ts';
import { type GroupRef, type GroupStanding, isRole, isStaff, ROLES } from '../../model/group.ts';
import { type GroupId, type MemberId, type PostId, toIds } from '../../model/ids.ts';
import type { Person } from '../../model/person.ts';
import type { Core } from '../../storage/core.ts';
import { fillPage, type Page } from '../../storage/paging.ts';
import { readGroups, standingsOf } from '../../storage/records/groups.ts';
import { readTimelines } from '../../storage/timelines.ts';
import type { PostReader } from '../posts/reader.ts';
import type { Shelf } from '../posts/timelines.ts';
import type { PostView } from '../posts/view.ts';
import { type ActionOnOther, actionsOnOthers } from './rules.ts';

const PEOPLE_PER_PAGE = 60;
const MOST_GROUPS_SEARCHED = 2000;

export interface GroupView extends GroupRef {
  about: string;
  cover?: string;
  memberCount: number;
  isMember: boolean;
  isStaff: boolean;
  level: string;
  /** For staff: how many wait for an answer. */
  requestCount: number;
  /** For members: a chat has been imported into it. */
  hasHistory: boolean;
}

export interface GroupPerson extends Person {
  role: GroupStanding;
  /** What the viewer may do that would change how this person stands. */
  actions: ActionOnOther[];
}

function actionsOn(group: GroupRef, role: GroupStanding): ActionOnOther[] {
  return (Object.keys(actionsOnOthers) as ActionOnOther[]).filter((action) => {
    try {
      return actionsOnOthers[action](group, role) !== role;
    } catch (error) {
      if (error instanceof Refusal) return false;
      throw error;
    }
  });
}

/** Reading groups. */
export class GroupReader {
  constructor(
    private readonly core: Core,
    private readonly reader: PostReader,
  ) {}

  async get(viewerId: MemberId, id: GroupId): Promise<GroupView> {
    const [group] = await this.read(viewerId, [id]);
    if (!group) throw new NotFound();
    return group;
  }

  /** Those that the viewer is in, is invited to or has asked to join, by name. */
  async mine(viewerId: MemberId): Promise<GroupView[]> {
    const ids = (await standingsOf(this.core.store, viewerId)).flatMap(([id, standing]) =>
      standing === 'banned' ? [] : id,
    );
    return (await this.read(viewerId, ids)).sort((a, b) => a.name.localeCompare(b.name));
  }

  /** Listed groups that the viewer has nothing to do with yet, newest first. */
  others(viewerId: MemberId, cursor?: string): Promise<Page<GroupView>> {
    const { store } = this.core;
    return fillPage(
      cursor,
      (after, count) => readTimelines(store, [store.keys.listedGroups], after, count),
      async (entries) => {
        const groups = await this.read(
          viewerId,
          entries.map(({ id }) => id as GroupId),
        );
        return entries.map(({ id }) => groups.find((group) => group.id === id && !group.standing));
      },
    );
  }

  /** Groups with every word of the query in their name. */
  async find(viewerId: MemberId, query: string, count = 10): Promise<GroupView[]> {
    const { store } = this.core;
    const terms = nameWords(query);
    if (terms.length === 0) return [];
    const [listed, own] = await Promise.all([
      store.redis.zrevrange(store.keys.listedGroups, 0, MOST_GROUPS_SEARCHED - 1),
      store.redis.hkeys(store.keys.groupsOf(viewerId)),
    ]);
    const matches = (await readGroups(store, viewerId, toIds([...own, ...listed]))).filter(({ name }) =>
      terms.every((term) => nameWords(name).some((word) => word.includes(term))),
    );
    return this.read(
      viewerId,
      matches.slice(0, count).map(({ id }) => id),
    );
  }

  /** `canSee` leaves it empty for anyone but a member. */
  async posts(
    viewerId: MemberId,
    id: GroupId,
    shelf: Shelf | 'posts',
    cursor?: string,
  ): Promise<Page<PostView>> {
    const { store } = this.core;
    if (!isRole((await readGroups(store, viewerId, [id]))[0]?.standing)) return { items: [] };
    return this.reader.page(viewerId, cursor, (after, count) =>
      readTimelines(store, [store.keys.groupShelf(id, shelf)], after, count),
    );
  }

  async pinned(viewerId: MemberId, id: GroupId): Promise<PostView[]> {
    const ids = toIds<PostId>(
      await this.core.store.redis.zrevrange(this.core.store.keys.groupShelf(id, 'pinned'), 0, -1),
    );
    return (await this.reader.getEach(viewerId, ids)).flatMap((post) => (post ? post : []));
  }

  /** Members see who holds each role. Staff also see who is invited, waiting or banned, and those who blocked them. */
  async people(
    viewerId: MemberId,
    id: GroupId,
    role: GroupStanding,
    cursor?: string,
  ): Promise<Page<GroupPerson>> {
    const { store, people } = this.core;
    const group = await this.get(viewerId, id);
    if (!group.isMember) throw new Forbidden({ code: 'group-members-only' });
    if (!isRole(role) && !group.isStaff) throw new Forbidden({ code: 'staff-only' });
    const actions = actionsOn(group, role);
    return fillPage(
      cursor,
      (after, count) => readTimelines(store, [store.keys.groupPeople(id, role)], after, count),
      async (entries) => {
        const ids = entries.map((entry) => entry.id as MemberId);
        const viewer = await people.around(viewerId, ids, [id]);
        const hidden = (memberId: MemberId) => group.isStaff && { id: memberId, fullName: '', firstName: '' };
        return ids
          .map((memberId) => viewer.personIn(id, memberId) ?? hidden(memberId))
          .map((person) => (person ? { ...person, role, actions } : undefined));
      },
      PEOPLE_PER_PAGE,
    );
  }

  /** Those of these people who could be invited, for someone who may invite. */
  async invitable(viewerId: MemberId, id: GroupId, people: Person[]): Promise<Person[]> {
    const { redis, keys } = this.core.store;
    actionsOnOthers.invite(await this.get(viewerId, id), undefined);
    const standings = await Promise.all(
      people.map((person) => redis.hget(keys.groupsOf(person.id), String(id))),
    );
    return people.filter((_, index) => !standings[index] || standings[index] === 'asked');
  }

  private async read(viewerId: MemberId, ids: GroupId[]): Promise<GroupView[]> {
    const { store } = this.core;
    const { redis, keys } = store;
    const detailsOf = (id: GroupId) =>
      Promise.all([
        redis.hmget(keys.group(id), 'about', 'cover'),
        redis.hget(keys.groupLevels(id), String(viewerId)),
        redis.zcard(keys.groupPeople(id, 'asked')),
        Promise.all(ROLES.map((role) => redis.zcard(keys.groupPeople(id, role)))),
        redis.exists(keys.groupHistory(id, 'thread')),
      ]);
    const [groups, details] = await Promise.all([
      readGroups(store, viewerId, ids),
      Promise.all(ids.map(detailsOf)),
    ]);
    return groups.map((group) => {
      const [[about, cover] = [], level, requests = 0, counts = [], history] =
        details[ids.indexOf(group.id)] ?? [];
      return {
        ...group,
        about: about ?? '',
        cover: cover ?? undefined,
        memberCount: counts.reduce((sum, count) => sum + count, 0),
        isMember: isRole(group.standing),
        isStaff: isStaff(group.standing),
        level: level ?? 'all',
        requestCount: isStaff(group.standing) ? requests : 0,
        hasHistory: isRole(group.standing) && Boolean(history),
      };
    });
  }
}
