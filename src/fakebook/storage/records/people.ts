import { inBatches } from '../../../platform/batches.ts';
import { fromLua, type LuaList, script } from '../../../platform/redis/script.ts';
import { NotFound } from '../../model/errors.ts';
import type { GroupId, MemberId, PostId } from '../../model/ids.ts';
import type { Person } from '../../model/person.ts';
import { fullNameOf } from '../../model/person.ts';
import { membersOf, type Post } from '../../model/post.ts';
import { Viewer } from '../../model/viewer.ts';
import type { Store } from '../store.ts';
import { readGroups } from './groups.ts';
import { loadPosts } from './posts.ts';

type Row = [
  name: string,
  surname: string,
  picture: string | false,
  isFriend: 0 | 1,
  isMuted: 0 | 1,
  isBlocked: 0 | 1,
];
const readPeopleScript = script<LuaList<Row | false>>('fakebook/storage/records/read-people.lua');

/** Lua unpacks only a few thousand values at a time. */
const PEOPLE_PER_CALL = 1000;

/** Loads members' names, and how they stand to a viewer. */
export class People {
  constructor(private readonly store: Store) {}

  /** One round trip, however many members. */
  async around(
    viewerId: MemberId,
    memberIds: Iterable<MemberId>,
    groupIds: GroupId[] = [],
    albumIds: PostId[] = [],
  ): Promise<Viewer> {
    const ids = [...new Set(memberIds)];
    const reads = inBatches(ids, PEOPLE_PER_CALL).map((batch) => this.read(viewerId, batch));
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
    return new Viewer(viewerId, people, friends, muted, groups, blocked, albums);
  }

  /** All that `canSee` asks about these posts, and any other members and groups. */
  aroundPosts(
    viewerId: MemberId,
    posts: Post[],
    memberIds: MemberId[] = [],
    groupIds: GroupId[] = [],
  ): Promise<Viewer> {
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
