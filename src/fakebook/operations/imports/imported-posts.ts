import { inBatches } from '../../../platform/batches.ts';
import type { PostRecords } from '../../content/posts/records.ts';
import { asAttached, attachmentsOf } from '../../model/attachment.ts';
import type { MemberId, PostId } from '../../model/ids.ts';
import { limits } from '../../model/limits.ts';
import type { Audience, Post } from '../../model/post.ts';
import type { Core } from '../../storage/core.ts';
import { importKeys } from '../../storage/keys.ts';
import { loadPost } from '../../storage/records/posts.ts';
import { loadEvenIfTrashed } from '../../storage/records/trash.ts';
import { claimId } from '../../storage/submissions.ts';
import { albumBatches } from './album-batches.ts';
import { afterUndo, type IsUndone } from './brought-by.ts';
import { fingerprint } from './formats/fingerprints.ts';
import type { AlbumItem, AttachmentItem, PostItem } from './formats/items.ts';
import { paragraphs } from './formats/values.ts';
import { narrower, PostAudiences } from './post-audiences.ts';
import { type LoggedPost, PostLog } from './post-log.ts';
import { type Run, withAttachments } from './run.ts';

interface Draft extends Pick<Post, 'text' | 'format' | 'publishedAt' | 'album' | 'albumId'> {
  attachments: AttachmentItem[];
  audience: Audience;
  widest?: Audience;
  writtenIn?: string;
}

const isPhoto = ({ kind }: AttachmentItem): boolean => kind === 'photo';

const keysOf = (items: Iterable<AttachmentItem>): string[] =>
  [...items].flatMap((item) => (isPhoto(item) ? [] : (item.key ?? '')));

/** Videos come last in a post that is split, so each photo is in the part where a release without videos put it. */
function partsOf(items: AttachmentItem[]): AttachmentItem[][] {
  if (items.length <= limits.photos) return [items];
  return inBatches([...items.filter(isPhoto), ...items.filter((item) => !isPhoto(item))], limits.photos);
}

/** The posts that a member has imported, each under its fingerprint. */
export class ImportedPosts {
  readonly audiences: PostAudiences;
  private readonly postLog: PostLog;

  constructor(
    private readonly core: Core,
    private readonly records: PostRecords,
  ) {
    this.postLog = new PostLog(core.store);
    this.audiences = new PostAudiences(core.store, records, this.postLog);
  }

  /** A post with too many attachments, or too much text, goes on in further posts. */
  async add(run: Run, item: PostItem): Promise<void> {
    if (await this.isOriginalHere(run, item)) return;
    if (await this.wasSplit(run.memberId, item)) {
      for (const former of item.formerly ?? []) await this.add(run, former);
      return;
    }
    const { writtenIn, albumKey } = item;
    const album = albumKey && !writtenIn ? await this.postAt(run.memberId, albumKey) : undefined;
    const widest = writtenIn ? 'me' : item.widest;
    const audience = narrower(run.audience, widest);
    // An album has one audience, and joining it must not widen this post's.
    const albumId = album?.audience === audience ? album.id : undefined;
    const text = paragraphs([item.text, writtenIn ?? '']);
    const texts =
      text.length > limits.post ? inBatches([...text], limits.post).map((batch) => batch.join('')) : [text];
    const batches = partsOf(item.attachments);
    for (let part = 0; part < Math.max(texts.length, batches.length); part++) {
      const content = {
        text: texts[part] ?? '',
        format: item.format,
        attachments: batches[part] ?? [],
        publishedAt: item.at,
      };
      const key = part === 0 ? item.key : fingerprint(item.key, 'part', part);
      const outcome = await this.write(run, key, { ...content, audience, widest, writtenIn, albumId });
      if (part > 0) continue;
      if (outcome === 'added') run.tally.count('post');
      else run.tally.skip(outcome);
    }
  }

  async addAlbum(run: Run, item: AlbumItem, step: () => Promise<void>): Promise<void> {
    if (await this.isOriginalHere(run, item)) return;
    const batches = await albumBatches(this.core.store, run.memberId, item);
    const shared = { audience: narrower(run.audience, item.widest), widest: item.widest };
    const outcome = await this.write(run, item.key, {
      ...shared,
      text: run.tally.shortened(item.text, limits.post),
      format: item.format,
      publishedAt: item.at,
      album: { title: item.title },
      attachments: batches.get(item.key) ?? [],
    });
    if (outcome === 'added') run.tally.count('album');
    else run.tally.skip(outcome);

    const album = await this.postAt(run.memberId, item.key);
    const albumId = album?.audience === shared.audience ? album.id : undefined;
    for (const [key, attachments] of batches) {
      if (key === item.key) continue;
      await step();
      await this.write(run, key, {
        ...shared,
        text: run.tally.shortened(paragraphs(attachments.map(({ caption = '' }) => caption)), limits.post),
        publishedAt: attachments[0]?.at ?? item.at,
        albumId,
        attachments,
      });
    }
  }

  count(memberId: MemberId): Promise<number> {
    return this.postLog.count(memberId);
  }

  async undo(memberId: MemberId, isUndone: IsUndone, step: () => Promise<void>): Promise<void> {
    for await (const [key, logged] of this.postLog.all(memberId)) {
      await step();
      const left = afterUndo(logged, isUndone);
      if (!left) {
        await this.records.remove(logged.id);
        await this.postLog.delete(memberId, key);
      } else if (left !== logged) await this.postLog.set(memberId, key, left);
    }
  }

  async removeAll(memberId: MemberId, step: () => Promise<void>): Promise<void> {
    const { posts, albumPhotos } = importKeys(this.core.store, memberId);
    for await (const [, { id }] of this.postLog.all(memberId)) {
      await step();
      await this.records.remove(id);
    }
    await this.core.store.redis.unlink(posts, albumPhotos);
  }

  async *check(memberId: MemberId): AsyncIterable<string> {
    for await (const [, { id }] of this.postLog.all(memberId)) {
      const post = await loadPost(this.core.store, id);
      if (post && post.authorId !== memberId)
        yield `The import of member ${memberId} lists post ${id}, which is another's.`;
    }
  }

  /** Whether an earlier release made several posts of this one. */
  private async wasSplit(memberId: MemberId, { key, formerly = [] }: PostItem): Promise<boolean> {
    for (const former of formerly)
      if (former.key !== key && (await this.postLog.get(memberId, former.key))) return true;
    return false;
  }

  /** A download that is imported where it was made has nothing to add. */
  private async isOriginalHere(
    { memberId, tally }: Run,
    { formerId, at }: PostItem | AlbumItem,
  ): Promise<boolean> {
    const post = formerId ? await loadEvenIfTrashed(this.core.store, formerId as PostId) : undefined;
    const isHere = post?.authorId === memberId && post.publishedAt === at;
    if (isHere) tally.skip('already');
    return isHere;
  }

  private async write(run: Run, key: string, draft: Draft): Promise<'added' | 'already' | 'empty'> {
    const { store } = this.core;
    const { memberId, tally } = run;
    const { attachments: wanted, widest, writtenIn, ...fields } = draft;
    const earlier = await this.postLog.get(memberId, key);
    if (earlier?.isWritten && earlier.runId !== run.id) {
      const shared = await this.audiences.share(run, key, earlier, draft);
      if (wanted.length > 0) await this.complete(run, key, shared, wanted);
      return 'already';
    }

    const id = earlier?.id ?? (await claimId<PostId>(store, store.keys.nextPostId));
    const logged: LoggedPost = {
      id,
      runId: run.id,
      alsoBy: earlier?.alsoBy,
      widest,
      applied: fields.audience,
    };
    if (!earlier) await this.postLog.set(memberId, key, logged);
    let post = earlier && (await loadPost(store, id));
    if (!post && earlier?.isWritten) return 'already';
    let taken = earlier?.taken ?? keysOf(wanted);
    if (post) tally.skip('unusablePhoto', wanted.length - attachmentsOf(post).length);
    else {
      await withAttachments(this.core, run, { kind: 'post', id }, wanted, async (stored) => {
        if (!fields.text && !fields.album && stored.size === 0) return;
        taken = keysOf(stored.keys());
        post = await this.records.create(
          { id, authorId: memberId, ...fields, ...asAttached([...stored.values()]) },
          { isImported: true },
        );
      });
    }
    tally.countAttachments(attachmentsOf(post));
    if (!post) {
      await this.postLog.delete(memberId, key);
      return 'empty';
    }
    await this.postLog.set(memberId, key, {
      ...logged,
      taken: taken.length > 0 ? taken : undefined,
      isWritten: true,
    });
    return 'added';
  }

  /** Gives a post from an earlier import the videos and files that it came without. */
  private async complete(run: Run, key: string, logged: LoggedPost, wanted: AttachmentItem[]): Promise<void> {
    const { id, taken = [] } = logged;
    const post = await loadPost(this.core.store, id);
    if (!post) return;
    const held = attachmentsOf(post);
    run.tally.skip('photoTooLate', wanted.filter(isPhoto).length - held.filter(({ kind }) => !kind).length);
    // A crash may have come between the post and its entry in the log.
    const isHeld = ({ name, entry }: AttachmentItem) =>
      held.some(({ source }) => source?.name === name && source?.bytes === entry.bytes);
    const late = wanted.filter((item) => !isPhoto(item) && !taken.includes(item.key ?? '') && !isHeld(item));

    await withAttachments(this.core, run, { kind: 'post', id }, late, async (stored) => {
      if (stored.size === 0) return;
      const added = [...stored.values()];
      const revised = await this.records.revise(id, (latest) => ({
        ...latest,
        ...asAttached([...attachmentsOf(latest), ...added]),
      }));
      if (!revised) return;
      run.tally.countAttachments(added);
      await this.postLog.set(run.memberId, key, { ...logged, taken: [...taken, ...keysOf(stored.keys())] });
    });
  }

  private async postAt(memberId: MemberId, key: string): Promise<Post | undefined> {
    const logged = await this.postLog.get(memberId, key);
    return logged && loadPost(this.core.store, logged.id);
  }
}
