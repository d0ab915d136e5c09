import type { Comment } from '../../model/comment.ts';
import { Forbidden, NotFound, Refusal } from '../../model/errors.ts';
import { datesAhead, datesLeft } from '../../model/event.ts';
import { isRole } from '../../model/group.ts';
import type { GroupId, MemberId, PostId } from '../../model/ids.ts';
import type { Person } from '../../model/person.ts';
import { type EventPost, isEvent } from '../../model/post.ts';
import { canSee } from '../../model/visibility.ts';
import type { Profiles } from '../../people/friendships/profiles.ts';
import type { Core } from '../../storage/core.ts';
import { loadInvited } from '../../storage/records/answers.ts';
import { groupMemberIds } from '../../storage/records/groups.ts';
import type { CommentDraft, Comments } from '../comments/comments.ts';
import type { PostReader } from '../posts/reader.ts';
import type { Answers } from './answers.ts';

export interface InvitationResult {
  invited: MemberId[];
  /** They may not see the event, and so were not invited. */
  leftOut: MemberId[];
}

/** What a host does for their guests. An invitation is news of an event, and never a right to see it. */
export class Guests {
  constructor(
    private readonly core: Core,
    private readonly reader: PostReader,
    private readonly comments: Comments,
    private readonly answers: Answers,
    private readonly profiles: Profiles,
  ) {}

  /** Whom to offer a host: the members of a group that they are in, or else their contacts. */
  async candidates(hostId: MemberId, groupId?: GroupId): Promise<Person[]> {
    if (!groupId) return this.profiles.contacts(hostId);
    const ids = (await groupMemberIds(this.core.store, groupId)).filter((id) => id !== hostId);
    const host = await this.core.people.around(hostId, ids, [groupId]);
    if (!isRole(host.group(groupId)?.standing)) throw new NotFound();
    return host.persons(ids).sort((a, b) => a.fullName.localeCompare(b.fullName));
  }

  /** `everyone` adds all the candidates who may see it. Nobody is told twice. */
  async invite(
    hostId: MemberId,
    postId: PostId,
    memberIds: MemberId[],
    { everyone = false } = {},
  ): Promise<InvitationResult> {
    const { redis, keys } = this.core.store;
    const post = await this.hostedBy(hostId, postId);
    if (datesAhead(post.event).length === 0) throw new Refusal({ code: 'event-closed' });
    const chosen = [...new Set(memberIds)].filter((id) => id !== hostId);
    if (chosen.length === 0 && !everyone) throw new Refusal({ code: 'nobody-invited' }, 'members');

    const others = everyone ? (await this.unasked(post)).map(({ id }) => id) : [];
    const invited = await this.whoMaySee(post, [...new Set([...chosen, ...others])]);
    const at = Date.now();
    if (invited.length > 0)
      await this.core.facts.state('guests-invited', { postId, at }, async () => {
        await Promise.all(invited.map((id) => redis.sadd(keys.touchedPosts(id), postId)));
        await redis.zadd(keys.invitedGuests(postId), 'NX', ...invited.flatMap((id) => [at, id]));
      });
    return { invited, leftOut: chosen.filter((id) => !invited.includes(id)) };
  }

  /** The candidates who are neither invited nor have answered. */
  async notYetAsked(hostId: MemberId, postId: PostId): Promise<Person[]> {
    return this.unasked(await this.hostedBy(hostId, postId));
  }

  /** A comment on the event, of which every guest is notified. */
  async message(hostId: MemberId, postId: PostId, draft: CommentDraft): Promise<Comment> {
    const memberIds = await this.expectedAt(await this.hostedBy(hostId, postId));
    if (memberIds.length === 0) throw new Refusal({ code: 'no-guests' });
    const comment = await this.comments.add(hostId, postId, draft);
    const fact = { postId, commentId: comment.id, memberIds, at: comment.writtenAt };
    await this.core.facts.enqueue('guests-messaged', fact);
    return comment;
  }

  /** Those of these members whom the viewer can see. */
  async names(viewerId: MemberId, ids: MemberId[]): Promise<Person[]> {
    return (await this.core.people.around(viewerId, ids)).persons(ids);
  }

  async hostedBy(hostId: MemberId, id: PostId): Promise<EventPost> {
    const { post } = await this.reader.visible(hostId, id);
    if (!isEvent(post)) throw new NotFound();
    if (post.authorId !== hostId) throw new Forbidden({ code: 'host-only' });
    return post;
  }

  private async unasked({ id, authorId, groupId }: EventPost): Promise<Person[]> {
    const [people, invited, given] = await Promise.all([
      this.candidates(authorId, groupId),
      loadInvited(this.core.store, id),
      this.answers.list(id),
    ]);
    const asked = new Set([...invited, ...given.map(({ memberId }) => memberId)]);
    return people.filter((person) => !asked.has(person.id));
  }

  /** Whoever is invited or has answered, unless they said no to every date. Once it is over, those of its last date. */
  private async expectedAt({ id, authorId, event }: EventPost): Promise<MemberId[]> {
    const left = datesLeft(event);
    const numbers = new Set((left.length > 0 ? left : event.dates.slice(-1)).map(({ number }) => number));
    const [invited, all] = await Promise.all([loadInvited(this.core.store, id), this.answers.list(id)]);
    const given = all.filter(({ number }) => numbers.has(number));
    const refusals = new Map<MemberId, number>();
    for (const { memberId, answer } of given)
      if (answer === 'no') refusals.set(memberId, (refusals.get(memberId) ?? 0) + 1);
    const expected = new Set([
      ...given.flatMap(({ memberId, answer }) => (answer === 'no' ? [] : memberId)),
      ...invited.filter((guestId) => refusals.get(guestId) !== numbers.size),
    ]);
    return [...expected].filter((guestId) => guestId !== authorId);
  }

  private async whoMaySee(post: EventPost, memberIds: MemberId[]): Promise<MemberId[]> {
    const known = await this.names(post.authorId, memberIds);
    const viewers = await Promise.all(known.map(({ id }) => this.core.people.aroundPosts(id, [post])));
    return viewers.filter((viewer) => canSee(viewer, post)).map(({ id }) => id);
  }
}
