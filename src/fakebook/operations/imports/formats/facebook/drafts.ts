import type { Entry } from '../archive.ts';
import type { AttachmentItem, PostItem } from '../items.ts';
import type { Tally } from '../tally.ts';
import { paragraphs } from '../values.ts';

/** A record as a post, before it is compared with the others. */
export interface Draft {
  post: PostItem;
  /** Its text, in the pieces that another record may repeat. */
  passages: string[];
  /** The same for all the records of one post. */
  identity: string;
  isMemory: boolean;
  /** From the main posts file, the only one that the first importer read. */
  isTimeline: boolean;
}

export const entriesOf = ({ attachments }: PostItem): Entry[] => attachments.map(({ entry }) => entry);

/** Each file once, under its first place in the list. */
export function distinct(attachments: AttachmentItem[]): AttachmentItem[] {
  const byEntry = new Map<Entry, AttachmentItem>();
  for (const [index, item] of attachments.entries())
    if (!byEntry.has(item.entry)) byEntry.set(item.entry, { ...item, key: String(index) });
  return [...byEntry.values()];
}

/** The records of each post. Facebook repeats some, and writes others once for each photo. */
export function byPost(drafts: Draft[], tally: Tally): [Draft, ...Draft[]][] {
  const posts = new Map<string, [Draft, ...Draft[]]>();
  const keys = new Set<string>();
  for (const draft of drafts) {
    const records = posts.get(draft.identity);
    // A key comes again in a second download, whose files have other names.
    const isCopy = keys.has(draft.post.key);
    keys.add(draft.post.key);
    if (records) {
      tally.skip(isCopy ? 'already' : 'repeated');
      records.push(
        isCopy ? { ...draft, isTimeline: false, post: { ...draft.post, attachments: [] } } : draft,
      );
    } else posts.set(draft.identity, [draft]);
  }
  return [...posts.values()];
}

/**
 * One post of these records, private if any of them is. `loose` has the posts that its photos would be by
 * themselves: an earlier import may have made those, or a post of each record.
 */
export function merged(records: [Draft, ...Draft[]], loose: Map<Entry, PostItem>): PostItem {
  const posts = records.map(({ post }) => post);
  const writtenIn = paragraphs(posts.map((post) => post.writtenIn ?? '')) || undefined;
  const place = writtenIn ? { writtenIn, widest: 'me' as const } : {};
  const whole: PostItem = {
    ...records[0].post,
    ...place,
    text: paragraphs(records.flatMap(({ passages }) => passages)),
    attachments: distinct(posts.flatMap(({ attachments }) => attachments)),
    isUnplaced: posts.every(({ isUnplaced }) => isUnplaced),
  };

  const timeline = records.filter(({ isTimeline }) => isTimeline).map(({ post }) => post);
  const photos = entriesOf(whole).flatMap((entry) => loose.get(entry) ?? []);
  if (timeline.length < 2 && photos.length === 0) return whole;
  const rest = (timeline.length > 0 ? timeline : [whole])
    .map((post) => ({ ...post, attachments: post.attachments.filter(({ entry }) => !loose.has(entry)) }))
    .filter(({ text, attachments }) => text || attachments.length > 0);
  return { ...whole, formerly: [...rest, ...photos].map((post) => ({ ...post, ...place })) };
}
