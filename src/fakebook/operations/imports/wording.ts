import { megabytes } from '../../../platform/text/numbers.ts';
import { importLimits, limits } from '../../model/limits.ts';
import { COUNTED, type Counted, type Reason, type Report } from './formats/tally.ts';

const numbers = new Intl.NumberFormat('en');

const counted: Record<Counted, string> = {
  post: 'Posts',
  privatePost: 'Posts that stay Only me, such as those in groups or on friends’ timelines',
  unplacedPost: 'Posts that could not be told apart from those in groups or on friends’ timelines',
  album: 'Albums',
  photo: 'Photos',
  video: 'Videos',
  file: 'Voice notes and files',
  conversation: 'Conversations',
  message: 'Messages',
  friend: 'Friends’ names, for suggestions',
  detail: 'Profile details',
};

const reasons: Record<Reason, string> = {
  already: 'Already here',
  photoTooLate: 'Photos of posts that are here without them (undo, then import all the parts together)',
  shortened: 'The ends of captions and descriptions that are too long',
  video: 'Videos that belong to no post, album or message',
  noRoom: 'Photos, videos and files that there was no room for',
  missingPhoto: 'Photos, videos and files missing from the archive (is there another part?)',
  unusablePhoto: 'Photos and videos that are damaged, or are something else',
  photoInPost: 'Album photos that are shown in their post instead',
  attachment: 'Other attachments, such as polls and stickers',
  tag: 'Tags of people',
  reaction: 'Reactions to messages',
  comment: 'Comments on photos, on albums and in groups',
  shared: 'Shares of other people’s posts, or of memories, with no words of your own',
  repeated: 'Records that repeat a post, or were joined to one',
  deleted: 'Posts that you had deleted',
  spam: 'Conversations that were filed as spam',
  empty: 'Posts, albums and messages with nothing to show',
  badDate: 'Things with no date, or an impossible one',
  scheduled: 'Posts that were still scheduled',
  contactCard: 'Contact cards, which would show the group a phone number',
  removed: 'Messages that someone has removed from the group’s history',
  unsent: 'Messages that were unsent',
  flattened: 'Votes and dates of polls and events, whose text is kept',
  detailKept: 'Profile details that you have already filled in here',
  notUnderstood: 'Records that were not understood',
  otherRecord: 'Comments, reactions and other records that belong to the old network',
  otherFile: 'Other files, such as comments, searches and adverts',
  unsafePath: 'Links and paths that lead out of the archive',
  tooLarge: `Files over the limit (${megabytes(limits.photoBytes)} for a photo, ${megabytes(limits.videoBytes)} for a video, ${megabytes(importLimits.jsonBytes)} for JSON)`,
  damagedFile: 'Damaged files',
};

type Line = [label: string, count: string];

/** A report as lines, for the page and the command alike. */
export function linesOf({ counts, skipped, notes }: Report): {
  counts: Line[];
  skipped: Line[];
  notes: string[];
} {
  const line = (label: string, count?: number): Line[] => (count ? [[label, numbers.format(count)]] : []);
  return {
    counts: COUNTED.flatMap((what) => line(counted[what], counts[what])),
    skipped: Object.entries(reasons).flatMap(([reason, label]) => line(label, skipped[reason as Reason])),
    notes,
  };
}
