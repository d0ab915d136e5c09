import { createHash } from 'node:crypto';
import type { Comments } from '../../content/comments/comments.ts';
import type { Inbox } from '../../content/messages/inbox.ts';
import type { PostReader } from '../../content/posts/reader.ts';
import type { Notifier } from '../../delivery/notifications/notifier.ts';
import { attachmentIdsOf } from '../../model/attachment.ts';
import { Refusal } from '../../model/errors.ts';
import { type MemberId, toIds } from '../../model/ids.ts';
import { limits } from '../../model/limits.ts';
import type { Post } from '../../model/post.ts';
import { type Evidence, placeOf, type Report, reviewersOf, type Subject } from '../../model/report.ts';
import { optionalText } from '../../model/typed-text.ts';
import type { Profiles } from '../../people/friendships/profiles.ts';
import type { Core } from '../../storage/core.ts';

interface Dependencies {
  reader: PostReader;
  comments: Comments;
  inbox: Inbox;
  profiles: Profiles;
  notifier: Notifier;
}

/** What is wrong with an album, an event or a poll may be outside its text. */
function wordsOf({ album, event, text, poll }: Post): string {
  return [album?.title, event?.title, event?.place, text, ...(poll?.options ?? [])]
    .filter(Boolean)
    .join('\n');
}

/** Telling the admins about something. */
export class Reports {
  constructor(
    private readonly core: Core,
    private readonly dependencies: Dependencies,
  ) {}

  /** A member can report only what they can see, and what is not their own. */
  async evidence(viewerId: MemberId, subject: Subject): Promise<Evidence> {
    const { authorId, text, photos, files } = await this.read(viewerId, subject);
    if (authorId === viewerId) throw new Refusal({ code: 'report-own' });
    return { authorId, text, photos, files };
  }

  async file(reporterId: MemberId, subject: Subject, typed = ''): Promise<void> {
    const { redis, keys } = this.core.store;
    const evidence = await this.evidence(reporterId, subject);
    const reason = optionalText(typed, limits.about);
    // The same words about the same thing are the same report.
    const id = createHash('sha256')
      .update(JSON.stringify([reporterId, subject, evidence, reason]))
      .digest('hex')
      .slice(0, 16);
    const report: Report = { id, subject, reporterId, reason, at: Date.now(), ...evidence };
    await redis.hsetnx(keys.reports, id, JSON.stringify(report));
    for (const adminId of reviewersOf(report, toIds(await redis.smembers(keys.admins)))) {
      await this.dependencies.notifier.set(adminId, { kind: 'report' }, adminId, report.at);
    }
  }

  private async read(viewerId: MemberId, subject: Subject): Promise<Evidence> {
    const { reader, comments, inbox, profiles } = this.dependencies;
    switch (subject.kind) {
      case 'post': {
        const { post } = await reader.reviewable(viewerId, subject.postId);
        return { ...post, text: wordsOf(post) };
      }
      case 'comment':
        return (await comments.visible(viewerId, subject.postId, subject.commentId)).comment;
      case 'message': {
        const message = await inbox.message(viewerId, subject.conversationId, subject.number);
        return { ...message, authorId: message.senderId };
      }
      case 'member': {
        const { redis, keys } = this.core.store;
        // Having blocked someone must not stand in the way of reporting them. It is then only their name that is shown.
        if (await redis.sismember(keys.blocks(viewerId), subject.memberId)) {
          const [blocked] = await this.core.people.evenIfHidden([subject.memberId]);
          return { authorId: subject.memberId, text: blocked?.fullName ?? '' };
        }
        const { id, fullName, about, picture, cover } = await profiles.get(viewerId, subject.memberId);
        return {
          authorId: id,
          text: `${fullName}\n${about}`.trim(),
          photos: [picture, cover].flatMap((id) => (id ? { id, width: 0, height: 0 } : [])),
        };
      }
    }
  }
}

/** A reported attachment is kept, though its author deletes it, until the report goes. */
export function deleteReport({ store, attachments }: Core, report: Report): Promise<unknown> {
  return attachments.replace(placeOf(report.subject), attachmentIdsOf(report), () =>
    store.redis.hdel(store.keys.reports, report.id),
  );
}
