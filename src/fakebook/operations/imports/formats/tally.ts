export const COUNTED = [
  'post',
  'privatePost',
  'unplacedPost',
  'album',
  'photo',
  'video',
  'file',
  'conversation',
  'message',
  'friend',
  'detail',
] as const;
export type Counted = (typeof COUNTED)[number];

export type Reason =
  | 'already'
  | 'video'
  | 'noRoom'
  | 'photoTooLate'
  | 'shortened'
  | 'missingPhoto'
  | 'unusablePhoto'
  | 'photoInPost'
  | 'attachment'
  | 'tag'
  | 'reaction'
  | 'comment'
  | 'shared'
  | 'repeated'
  | 'deleted'
  | 'spam'
  | 'empty'
  | 'badDate'
  | 'scheduled'
  | 'contactCard'
  | 'removed'
  | 'unsent'
  | 'flattened'
  | 'detailKept'
  | 'notUnderstood'
  | 'otherRecord'
  | 'otherFile'
  | 'unsafePath'
  | 'tooLarge'
  | 'damagedFile';

const MOST_NOTES = 20;

export interface Report {
  counts: Partial<Record<Counted, number>>;
  skipped: Partial<Record<Reason, number>>;
  /** Sentences about single files. */
  notes: string[];
}

/** Everything in an archive ends up in one of these counts. */
export class Tally implements Report {
  readonly counts: Report['counts'] = {};
  readonly skipped: Report['skipped'] = {};
  readonly notes: string[] = [];

  count(what: Counted, count = 1): void {
    if (count > 0) this.counts[what] = (this.counts[what] ?? 0) + count;
  }

  /** Counts each by its kind. A photo's record has none. */
  countAttachments(attachments: { kind?: string }[]): void {
    for (const { kind = 'photo' } of attachments)
      this.count(kind === 'photo' || kind === 'video' ? kind : 'file');
  }

  skip(reason: Reason, count = 1): void {
    if (count > 0) this.skipped[reason] = (this.skipped[reason] ?? 0) + count;
  }

  /** The text within its limit. A cut is counted. */
  shortened(text: string, limit: number): string {
    const characters = [...text];
    if (characters.length > limit) this.skip('shortened');
    return characters.slice(0, limit).join('');
  }

  note(sentence: string): void {
    if (this.notes.length < MOST_NOTES) this.notes.push(sentence);
  }
}
