import type { StoredFile } from '../../../platform/files/file-store.ts';
import { PROFILE_PICTURES } from '../../content/attachments/attachments.ts';
import { type Copy, sharedCopy } from '../../content/attachments/copies.ts';
import type { CommentRecords } from '../../content/comments/records.ts';
import { loadComment } from '../../content/comments/thread.ts';
import { removeMessage } from '../../content/messages/removal.ts';
import type { PostRecords } from '../../content/posts/records.ts';
import { attachmentIn } from '../../model/attachment.ts';
import { NotFound } from '../../model/errors.ts';
import { type MemberId, toIds } from '../../model/ids.ts';
import type { Person } from '../../model/person.ts';
import { fileNameOf, idsOf } from '../../model/photo.ts';
import { placeOf, type Report, reviewersOf } from '../../model/report.ts';
import { audit, checkAdmin } from '../../people/audit-log.ts';
import type { Core } from '../../storage/core.ts';
import { loadReports } from '../../storage/records/reports.ts';
import { deleteReport } from '../safety/reports.ts';

const REPORTS_SHOWN = 50;

export interface ReportView extends Report {
  author?: Person;
  reporter?: Person;
}

/** The reports queue: the one place where an admin sees content that was not shared with them. */
export class Moderation {
  constructor(
    private readonly core: Core,
    private readonly posts: PostRecords,
    private readonly comments: CommentRecords,
  ) {}

  /** The oldest open reports, and how many there are in all. */
  async queue(adminId: MemberId): Promise<{ count: number; items: ReportView[] }> {
    await checkAdmin(this.core.store, adminId);
    const mayReview = await this.reviewableBy(adminId);
    const all = (await loadReports(this.core.store)).filter(mayReview);
    const reports = all.slice(0, REPORTS_SHOWN);
    const named = await this.core.people.evenIfHidden(
      reports.flatMap(({ authorId, reporterId }) => [authorId, reporterId ?? authorId]),
    );
    const person = (id?: MemberId) => named.find((found) => found.id === id);
    return {
      count: all.length,
      items: reports.map((report) => ({
        ...report,
        author: person(report.authorId),
        reporter: person(report.reporterId),
      })),
    };
  }

  async photo(adminId: MemberId, id: string, photoId: string): Promise<StoredFile> {
    const isReported = idsOf((await this.get(adminId, id)).photos).includes(photoId);
    const file = isReported && (await this.core.files.open(fileNameOf(photoId, 'medium')));
    if (!file) throw new NotFound();
    return file;
  }

  /** A reported video, recording or file, as its reporter could have it. */
  async media(adminId: MemberId, id: string, attachmentId: string): Promise<Copy> {
    const attachment = attachmentIn(await this.get(adminId, id), attachmentId);
    if (!attachment) throw new NotFound();
    // A recording that was reported while it waited may have been converted since.
    return sharedCopy(
      this.core.files,
      'state' in attachment ? { ...attachment, state: undefined } : attachment,
    );
  }

  /** Closes a report, which deletes its copy of the content. With `remove`, the content itself goes too. */
  async close(adminId: MemberId, id: string, { remove }: { remove: boolean }): Promise<void> {
    const { store } = this.core;
    const report = await this.get(adminId, id);
    if (remove) await this.removeContent(report);
    await audit(store, adminId, remove ? 'removedContent' : 'dismissedReport', report.authorId);
    await deleteReport(this.core, report);
  }

  private async get(adminId: MemberId, id: string): Promise<Report> {
    const { store } = this.core;
    const [record] = await Promise.all([
      store.redis.hget(store.keys.reports, id),
      checkAdmin(store, adminId),
    ]);
    const report = record && (JSON.parse(record) as Report);
    if (!report || !(await this.reviewableBy(adminId))(report)) throw new NotFound();
    return report;
  }

  private async reviewableBy(adminId: MemberId): Promise<(report: Report) => boolean> {
    const { redis, keys } = this.core.store;
    const adminIds = toIds<MemberId>(await redis.smembers(keys.admins));
    return (report) => reviewersOf(report, adminIds).includes(adminId);
  }

  private async removeContent({ subject }: Report): Promise<void> {
    const { store } = this.core;
    switch (subject.kind) {
      case 'post':
        return this.posts.remove(subject.postId);
      case 'comment': {
        const comment = await loadComment(store, subject.postId, subject.commentId);
        return comment && this.comments.remove(comment);
      }
      case 'message':
        return removeMessage(this.core, subject.conversationId, subject);
      case 'member':
        await store.redis.hdel(store.keys.account(subject.memberId), 'about');
        for (const field of PROFILE_PICTURES)
          await this.core.attachments.setField(placeOf(subject), store.keys.account(subject.memberId), field);
    }
  }
}
