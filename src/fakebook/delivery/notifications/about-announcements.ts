import { DAY } from '../../../platform/time/units.ts';
import { addresseesOf } from '../../content/announcements/addressees.ts';
import type { PostVersions } from '../../content/posts/versions.ts';
import { isAnnouncement } from '../../model/announcement.ts';
import type { Core } from '../../storage/core.ts';
import { Notifier } from './notifier.ts';

/** An edit after this long tells nobody anew. */
const NEWS_FOR_MS = DAY;

/** Tells all whom an announcement is for, and takes that back when it ends. */
export async function notifyOfAnnouncement(
  core: Core,
  { id, current: post, retired }: PostVersions,
): Promise<void> {
  if (!post || post.isScheduled) return;
  const notifier = new Notifier(core);
  if (isAnnouncement(post)) {
    const at = Math.max(post.announcedAt, post.publishedAt);
    if (Date.now() - at > NEWS_FOR_MS) return;
    await notifier.tell(
      await addresseesOf(core.store, post),
      post,
      { kind: 'announcement' },
      post.authorId,
      at,
    );
  } else if (retired.some(isAnnouncement)) {
    await notifier.retractAbout(id, ({ kind }) => kind === 'announcement');
  }
}
