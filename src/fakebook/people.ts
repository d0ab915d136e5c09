import { inLots } from '../lots.ts';
import { fromLua, type LuaList, script } from '../redis/script.ts';
import type { Store } from '../redis/store.ts';
import { NotFound } from './errors.ts';
import { type GroupRef, isStaff, readGroups } from './groups/group.ts';
import type { GroupId, MemberId, PostId } from './ids.ts';
import { loadPosts, membersOf, type Post } from './posts/post.ts';
import type { Viewer } from './visibility.ts';

type Row = [
  name: string,
  surname: string,
  picture: string | false,
  isFriend: 0 | 1,
  isMuted: 0 | 1,
  isBlocked: 0 | 1,
];
const readPeopleScript = script<LuaList<Row | false>>('read-people');

/** Lua unpacks only a few thousand values at a time. */
const PEOPLE_PER_CALL = 1000;

/** A member as other members see them. */
export interface Person {
  id: MemberId;
  fullName: string;
  firstName: string;
  /** The id of their profile photo. */
  picture?: string;
  /** A block stands between them and the viewer, who is shown their name only to moderate a group. */
  isBlocked?: boolean;
}

export function fullNameOf(name: string, surname: string): string {
  return surname ? `${name} ${surname}` : name;
}

/** The members that one page mentions, as they stand to its viewer at this moment. */
export class Circle implements Viewer {
  constructor(
    readonly id: MemberId,
    private readonly people: Map<MemberId, Person>,
    private readonly friends: Set<MemberId>,
    private readonly muted: Set<MemberId>,
    private readonly groups: GroupRef[],
    private readonly blocked: Map<MemberId, Person>,
    private readonly albums: Post[],
  ) {}

  person(id: MemberId): Person | undefined {
    return this.people.get(id);
  }

  /** Those of these members whom the viewer can see, in the same order. */
  persons(ids: MemberId[]): Person[] {
    return ids.map((id) => this.people.get(id)).filter((person) => person !== undefined);
  }

  /** The same within a group, where no block hides a member from those who run it. */
  personIn(groupId: GroupId | undefined, id: MemberId): Person | undefined {
    return this.people.get(id) ?? (isStaff(this.group(groupId)?.standing) ? this.blocked.get(id) : undefined);
  }

  canSeeMemberIn(groupId: GroupId | undefined, id: MemberId): boolean {
    return this.personIn(groupId, id) !== undefined;
  }

  album(id: PostId | undefined): Post | undefined {
    return id && this.albums.find((album) => album.id === id);
  }

  canSeeMember(id: MemberId): boolean {
    return this.people.has(id);
  }

  /** Undefined for a group that the viewer cannot see. */
  group(id: GroupId | undefined): GroupRef | undefined {
    return id && this.groups.find((group) => group.id === id);
  }

  hasMuted(id: MemberId): boolean {
    return this.muted.has(id);
  }

  isFriendOf(id: MemberId): boolean {
    return this.friends.has(id);
  }
}

export class People {
  constructor(private readonly store: Store) {}

  /** One round trip, however many members. */
  async around(
    viewerId: MemberId,
    memberIds: Iterable<MemberId>,
    groupIds: GroupId[] = [],
    albumIds: PostId[] = [],
  ): Promise<Circle> {
    const ids = [...new Set(memberIds)];
    const reads = inLots(ids, PEOPLE_PER_CALL).map((lot) => this.read(viewerId, lot));
    const [groups, albums, ...chunks] = await Promise.all([
      readGroups(this.store, viewerId, groupIds),
      loadPosts(this.store, [...new Set(albumIds)]),
      ...reads,
    ]);
    const rows = chunks.flat(1);

    const [people, blocked] = [new Map<MemberId, Person>(), new Map<MemberId, Person>()];
    const [friends, muted] = [new Set<MemberId>(), new Set<MemberId>()];
    for (const [index, id] of ids.entries()) {
      const row = rows[index];
      if (!row) continue;
      const [name, surname, picture, isFriend, isMuted, isBlocked] = row;
      const fullName = fullNameOf(name, surname);
      if (isBlocked) {
        blocked.set(id, { id, fullName, firstName: name, isBlocked: true });
        continue;
      }
      people.set(id, { id, fullName, firstName: name, picture: picture || undefined });
      if (isFriend) friends.add(id);
      if (isMuted) muted.add(id);
    }
    return new Circle(viewerId, people, friends, muted, groups, blocked, albums);
  }

  /** All that `canSee` asks about these posts, and any other members and groups. */
  aroundPosts(
    viewerId: MemberId,
    posts: Post[],
    memberIds: MemberId[] = [],
    groupIds: GroupId[] = [],
  ): Promise<Circle> {
    return this.around(
      viewerId,
      [...posts.flatMap(membersOf), ...memberIds],
      [...posts.flatMap(({ groupId }) => groupId ?? []), ...groupIds],
      posts.flatMap(({ albumId }) => albumId ?? []),
    );
  }

  async get(viewerId: MemberId, id: MemberId): Promise<Person> {
    const person = (await this.around(viewerId, [id])).person(id);
    if (!person) throw new NotFound();
    return person;
  }

  /** Bare names, for a member's own list of blocks and for admins. */
  async evenIfHidden(memberIds: MemberId[]): Promise<Person[]> {
    const { redis, keys } = this.store;
    const people = [...new Set(memberIds)].map(async (id): Promise<Person[]> => {
      const [name, surname] = await redis.hmget(keys.account(id), 'name', 'surname');
      return name ? [{ id, fullName: fullNameOf(name, surname ?? ''), firstName: name }] : [];
    });
    return (await Promise.all(people)).flat();
  }

  private async read(viewerId: MemberId, ids: MemberId[]): Promise<(Row | false)[]> {
    const { keys } = this.store;
    const call = {
      keys: [keys.friends(viewerId), keys.hidden(viewerId), keys.muted(viewerId), ...ids.map(keys.account)],
      args: ids,
    };
    return fromLua(await this.store.run(readPeopleScript, call));
  }
}
