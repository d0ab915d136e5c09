import { maskPhoneNumbers } from '../../../../platform/text/phone-numbers.ts';
import { dateIn } from '../../../../platform/time/zones.ts';
import type { PostRecords } from '../../../content/posts/records.ts';
import { asAttached, attachmentsOf } from '../../../model/attachment.ts';
import type { PostId } from '../../../model/ids.ts';
import type { Post } from '../../../model/post.ts';
import { converge } from '../../../storage/converge.ts';
import type { Core } from '../../../storage/core.ts';
import { loadPost } from '../../../storage/records/posts.ts';
import { claimId } from '../../../storage/submissions.ts';
import type { AttachmentItem, MessageItem } from '../formats/items.ts';
import { type Run, withAttachments } from '../run.ts';
import type { HistoryRecords } from './records.ts';
import { confirmedBy } from './rules.ts';

const nameOf = ({ name, entry }: AttachmentItem): string => name || entry.name;

/** It holds phone numbers, and a file cannot be masked. */
const isContactCard = (item: AttachmentItem): boolean => /\.(vcf|vcard)$/i.test(nameOf(item));

const isSticker = (item: AttachmentItem): boolean => /\.webp$/i.test(nameOf(item));

/** The files of a history's messages. Each message's are one post, which the chat and the year's album both show. */
export class HistoryPosts {
  constructor(
    private readonly core: Core,
    private readonly records: PostRecords,
  ) {}

  /** `item.from` is its name's id. Returns whether the message has a post: it gets no other if that was deleted. */
  async add(run: Run, history: HistoryRecords, item: MessageItem, label: string): Promise<boolean> {
    const { store } = this.core;
    const { key, from: nameId } = item;
    const wanted = item.attachments
      .filter((one) => !isContactCard(one))
      .map((one) => ({ ...one, name: maskPhoneNumbers(nameOf(one)) }));
    run.tally.skip('contactCard', item.attachments.length - wanted.length);
    if (wanted.length === 0) return false;

    const earlier = await history.posts.get(key);
    if (earlier?.isWritten && earlier.runId !== run.id) return true;
    const id = earlier?.runId === run.id ? earlier.id : await claimId<PostId>(store, store.keys.nextPostId);
    if (earlier && earlier.id !== id) await this.records.remove(earlier.id);
    let post = await loadPost(store, id);
    if (!post && !earlier?.isWritten) {
      await history.posts.set([[key, { id, runId: run.id, nameId }]]);
      await withAttachments(this.core, run, { kind: 'post', id }, wanted, async (stored) => {
        if (stored.size === 0) return;
        const attached = asAttached([...stored.values()]);
        const isChatOnly =
          wanted.every(isSticker) || [...stored.values()].every(({ kind }) => kind === 'audio');
        const albumId =
          attached.photos && !isChatOnly ? await this.albumFor(run, history, item.at) : undefined;
        post = await this.create(run, history, {
          ...{ id, publishedAt: item.at, albumId, albumOwnerId: albumId && run.memberId, ...attached },
          history: { key, label, isChatOnly: isChatOnly || undefined },
        });
      });
      if (!post) {
        await history.posts.delete([key]);
        return false;
      }
    }
    run.tally.countAttachments(attachmentsOf(post));
    await history.posts.set([[key, { id, runId: run.id, nameId, isWritten: true }]]);
    return true;
  }

  /** Writes into these messages' posts who has confirmed them, and whether they are removed. */
  async refresh(history: HistoryRecords, keys: string[]): Promise<void> {
    for (const [index, held] of (await history.posts.getEach(keys)).entries()) {
      if (!held) continue;
      await converge(
        () => Promise.all([history.claims.get(held.nameId), history.removals.get(keys[index] ?? '')]),
        async ([claim, removal]) => {
          const [senderId, isWithheld] = [confirmedBy(claim, [held.runId]), removal && true];
          await this.records.revise(held.id, (post) =>
            !post.history || (post.history.senderId === senderId && post.history.isWithheld === isWithheld)
              ? post
              : { ...post, history: { ...post.history, senderId, isWithheld } },
          );
        },
      );
    }
  }

  async refreshName(history: HistoryRecords, nameId: string): Promise<void> {
    const held = [...(await history.posts.all())];
    await this.refresh(
      history,
      held.flatMap(([key, post]) => (post.nameId === nameId ? key : [])),
    );
  }

  async remove(history: HistoryRecords, keys: string[], step?: () => Promise<void>): Promise<void> {
    for (const held of await history.posts.getEach(keys)) {
      if (!held) continue;
      await step?.();
      await this.records.remove(held.id);
    }
    await history.posts.delete(keys);
  }

  async removeEmptyAlbums(history: HistoryRecords): Promise<void> {
    const { redis, keys } = this.core.store;
    for (const [field, id] of await history.albums.all()) {
      if (await redis.exists(keys.album(id))) continue;
      await this.records.remove(id);
      await history.albums.delete([field]);
    }
  }

  private async albumFor(run: Run, history: HistoryRecords, at: number): Promise<PostId> {
    const { store } = this.core;
    const { year } = await dateIn(run.chat?.zone ?? 'UTC', at);
    const field = `${year} ${run.memberId}`;
    const known = await history.albums.get(field);
    if (known && (await store.redis.exists(store.keys.post(known)))) return known;
    const id = await claimId<PostId>(store, store.keys.nextPostId);
    await history.albums.set([[field, id]]);
    const album = { title: `${year}, from the chat` };
    await this.create(run, history, { id, publishedAt: at, album, history: { label: album.title, year } });
    return id;
  }

  private create(
    { memberId: authorId }: Run,
    { groupId }: HistoryRecords,
    fields: Omit<Post, 'authorId' | 'text' | 'audience'>,
  ): Promise<Post> {
    return this.records.create(
      { ...fields, authorId, text: '', audience: 'group', groupId },
      { isImported: true },
    );
  }
}
