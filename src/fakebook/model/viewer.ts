import type { GroupRef } from './group.ts';
import { isStaff } from './group.ts';
import type { GroupId, MemberId, PostId } from './ids.ts';
import type { Person } from './person.ts';
import type { Post } from './post.ts';

/** The member who is looking, and how the people and groups on one page stand to them at this moment. */
export class Viewer {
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

  /** Neither suspended nor leaving, though a block may hide them from the viewer. */
  isActive(id: MemberId): boolean {
    return this.people.has(id) || this.blocked.has(id);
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
