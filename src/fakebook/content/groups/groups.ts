import { script } from '../../../platform/redis/script.ts';
import { Forbidden, NotFound, Refusal } from '../../model/errors.ts';
import { GROUP_STANDINGS, type GroupRef, isStaff, PRIVACIES, type Privacy } from '../../model/group.ts';
import { type GroupId, type MemberId, type PostId, toIds } from '../../model/ids.ts';
import { limits } from '../../model/limits.ts';
import type { Upload } from '../../model/photo.ts';
import { optionalLine, optionalText } from '../../model/typed-text.ts';
import type { Core } from '../../storage/core.ts';
import { groupMemberIds, readGroups } from '../../storage/records/groups.ts';
import { loadPosts } from '../../storage/records/posts.ts';
import { loadTrashOf } from '../../storage/records/trash.ts';
import { claimId, type Submitted, submissionDigest } from '../../storage/submissions.ts';
import type { Task } from '../../storage/tasks.ts';
import type { PostReader } from '../posts/reader.ts';
import type { PostRecords } from '../posts/records.ts';
import type { Memberships } from './memberships.ts';

const createGroupScript = script<boolean>('fakebook/content/groups/create-group.lua');

export interface GroupForm {
  name: string;
  about?: string;
  privacy?: string;
}

function checkForm(form: GroupForm): { name: string; about: string; privacy: Privacy } {
  const name = optionalLine(form.name, limits.name, 'name');
  if (!name) throw new Refusal({ code: 'blank-group-name' }, 'name');
  const privacy = PRIVACIES.find((known) => known === (form.privacy ?? 'closed'));
  if (!privacy) throw new Refusal({ code: 'bad-privacy' }, 'privacy');
  return { name, about: optionalText(form.about ?? '', limits.about, 'about'), privacy };
}

/** Founding, changing and deleting groups. */
export class Groups {
  private readonly expelled: Task<{ groupId: GroupId; memberId: MemberId }>;
  private readonly deleted: Task<{ groupId: GroupId }>;

  constructor(
    private readonly core: Core,
    readonly memberships: Memberships,
    private readonly postReader: PostReader,
    private readonly posts: PostRecords,
  ) {
    this.expelled = core.tasks.define('member-expelled', ({ groupId, memberId }) =>
      this.clearPostsOf(groupId, memberId),
    );
    this.deleted = core.tasks.define('group-deleted', ({ groupId }) => this.clear(groupId));
  }

  async create(ownerId: MemberId, form: GroupForm & Submitted): Promise<GroupId> {
    const { store } = this.core;
    const { keys } = store;
    const { name, about, privacy } = checkForm(form);
    const id = await claimId<GroupId>(
      store,
      keys.nextGroupId,
      submissionDigest(form.submission, ['group', ownerId, name, about, privacy]),
    );
    await store.run(createGroupScript, {
      keys: [keys.group(id), keys.groupPeople(id, 'owner'), keys.groupsOf(ownerId), keys.listedGroups],
      args: [id, ownerId, Date.now(), name, about, privacy],
    });
    return id;
  }

  /** A group can become more private, never less: its members wrote for those who could get in at the time. */
  async edit(actorId: MemberId, id: GroupId, form: GroupForm): Promise<void> {
    const { store } = this.core;
    const group = await this.managedBy(actorId, id);
    const fields = checkForm({ ...form, privacy: form.privacy ?? group.privacy });
    if (fields.privacy !== group.privacy && group.standing !== 'owner')
      throw new Forbidden({ code: 'owners-only' }, 'privacy');
    if (PRIVACIES.indexOf(fields.privacy) < PRIVACIES.indexOf(group.privacy)) {
      throw new Refusal({ code: 'less-private' }, 'privacy');
    }
    await store.atomically((multi) =>
      multi
        .hset(store.keys.group(id), fields)
        .zrem(store.keys.listedGroups, fields.privacy === 'secret' ? id : ''),
    );
  }

  async setCover(actorId: MemberId, id: GroupId, upload?: Upload): Promise<void> {
    await this.managedBy(actorId, id);
    await this.core.attachments.setField(
      { kind: 'group', id },
      this.core.store.keys.group(id),
      'cover',
      upload,
    );
  }

  async pin(actorId: MemberId, postId: PostId, isPinned: boolean): Promise<GroupId> {
    const { redis, keys } = this.core.store;
    const { groupId } = (await this.postReader.reviewable(actorId, postId)).post;
    if (!groupId) throw new Refusal({ code: 'pin-outside-group' });
    await this.managedBy(actorId, groupId);
    const pinned = keys.groupShelf(groupId, 'pinned');
    if (!isPinned) await redis.zrem(pinned, postId);
    else if ((await redis.zcard(pinned)) >= limits.pinned)
      throw new Refusal({ code: 'too-many-pinned', limit: limits.pinned });
    else await redis.zadd(pinned, 'NX', Date.now(), postId);
    return groupId;
  }

  /** Bans a member and deletes their posts. It reaches even those that a block hides from the actor. */
  expel(actorId: MemberId, groupId: GroupId, memberId: MemberId): Promise<void> {
    return this.expelled.after({ groupId, memberId }, () =>
      this.memberships.act(actorId, groupId, 'ban', memberId),
    );
  }

  async delete(actorId: MemberId, id: GroupId): Promise<void> {
    if ((await this.managedBy(actorId, id)).standing !== 'owner')
      throw new Forbidden({ code: 'owners-only' });
    await this.remove(id);
  }

  /** With no check of who asks. Without its name a group is seen by no one; a job then deletes what was in it. */
  async remove(id: GroupId): Promise<void> {
    const { store } = this.core;
    await this.deleted.after({ groupId: id }, () =>
      store.atomically((multi) =>
        multi.hdel(store.keys.group(id), 'name', 'about').zrem(store.keys.listedGroups, id),
      ),
    );
  }

  /** The group, for one of those who run it. */
  async managedBy(actorId: MemberId, id: GroupId): Promise<GroupRef> {
    const [group] = await readGroups(this.core.store, actorId, [id]);
    if (!group) throw new NotFound();
    if (!isStaff(group.standing)) throw new Forbidden({ code: 'staff-only' });
    return group;
  }

  private async clearPostsOf(groupId: GroupId, memberId: MemberId): Promise<void> {
    const { store } = this.core;
    if ((await store.redis.hget(store.keys.groupsOf(memberId), String(groupId))) !== 'banned') return;
    const posts = await loadPosts(
      store,
      toIds(await store.redis.zrange(store.keys.authored(memberId), '0', '-1')),
    );
    for (const post of [...posts, ...(await loadTrashOf(store, memberId))])
      if (post.groupId === groupId) await this.posts.remove(post.id);
  }

  private async clear(id: GroupId): Promise<void> {
    const { store, attachments } = this.core;
    const { redis, keys } = store;
    if (await redis.hexists(keys.group(id), 'name')) return;
    // Newest first: what was added to an album goes before the album does, like any other post here.
    for (const postId of toIds<PostId>(await redis.zrevrange(keys.groupShelf(id, 'posts'), 0, -1)))
      await this.posts.remove(postId);
    await this.core.facts.now('group-emptied', { groupId: id });
    for (const memberId of await groupMemberIds(store, id, GROUP_STANDINGS))
      await this.memberships.force(id, memberId);
    await attachments.setField({ kind: 'group', id }, keys.group(id), 'cover');
  }
}
