import type { PostRecords } from '../../content/posts/records.ts';
import type { MemberId } from '../../model/ids.ts';
import type { Birthdays } from '../../people/birthdays.ts';
import type { Core } from '../../storage/core.ts';
import type { Part } from './formats/archive.ts';
import type { Item, MessageItem } from './formats/items.ts';
import { type Report, Tally } from './formats/tally.ts';
import { ImportedConversations } from './imported-conversations.ts';
import { ImportedPosts } from './imported-posts.ts';
import { ImportedProfile } from './imported-profile.ts';
import type { Step } from './progress.ts';
import type { Run } from './run.ts';

const MESSAGES_PER_WRITE = 200;

export interface Preview extends Report {
  /** What the steps of importing it will add up to. */
  work: number;
}

/** A file takes far longer than a record. */
const workOf = (item: Item): number => 1 + ('attachments' in item ? item.attachments.length * 50 : 0);

/** Moves an archive's contents in, and out again. Whoever calls it holds the member's lock. */
export class Importer {
  readonly posts: ImportedPosts;
  readonly conversations: ImportedConversations;
  private readonly profile: ImportedProfile;

  constructor(
    private readonly core: Core,
    records: PostRecords,
    birthdays: Birthdays,
  ) {
    this.posts = new ImportedPosts(core, records);
    this.conversations = new ImportedConversations(core);
    this.profile = new ImportedProfile(core, birthdays);
  }

  /** Reads all the records, and writes nothing. */
  async preview(memberId: MemberId, parts: Part[], step: Step): Promise<Preview> {
    const tally = new Tally();
    const conversations = new Set<string>();
    let work = 0;
    for await (const item of this.contents(memberId, parts, tally)) {
      await step(0);
      work += workOf(item);
      if ('attachments' in item) tally.countAttachments(item.attachments);
      if (item.kind === 'message') conversations.add(item.conversationKey);
      if (item.kind === 'profile')
        tally.count('detail', [item.about, item.birthday, item.picture, item.cover].filter(Boolean).length);
      else if (item.kind !== 'conversation') tally.count(item.kind);
    }
    tally.count('conversation', conversations.size);
    return { ...tally, work };
  }

  async import(settings: Omit<Run, 'tally'>, parts: Part[], step: Step): Promise<Report> {
    const run = { ...settings, tally: new Tally() };
    const { memberId, tally } = run;
    const [conversations, posts] = [new Set<string>(), new Set<string>()];
    const waiting: MessageItem[] = [];
    const flush = async (): Promise<void> => {
      const key = waiting[0]?.conversationKey;
      if (key && (await this.conversations.add(run, waiting.splice(0)))) conversations.add(key);
    };

    for await (const item of this.contents(memberId, parts, tally)) {
      if (item.kind !== 'message' || item.conversationKey !== waiting[0]?.conversationKey) await flush();
      if (item.kind === 'message') {
        // Files are read while their archive is open, and one message's take long enough for a step.
        if (waiting.push(item) >= MESSAGES_PER_WRITE || item.attachments.length > 0) await flush();
      } else if (item.kind === 'conversation') await this.conversations.name(memberId, item);
      else if (item.kind === 'friend') await this.profile.addFriend(run, item.name);
      else if (item.kind === 'profile') await this.profile.add(run, item);
      else if (posts.has(item.key)) tally.skip('already');
      else {
        posts.add(item.key);
        await (item.kind === 'post'
          ? this.posts.add(run, item)
          : this.posts.addAlbum(run, item, () => step(0)));
      }
      await step(workOf(item));
    }
    await flush();
    tally.count('conversation', conversations.size);
    await this.core.store.redis.del(this.core.store.keys.suggestions(memberId));
    return tally;
  }

  async undo(memberId: MemberId, step: Step): Promise<void> {
    await this.posts.removeAll(memberId, step);
    await this.conversations.removeAll(memberId);
    await this.profile.removeAll(memberId);
  }

  private async *contents(memberId: MemberId, parts: Part[], tally: Tally): AsyncIterable<Item> {
    const { contentsOf } = await import('./formats/contents.ts');
    const [member] = await this.core.people.evenIfHidden([memberId]);
    yield* contentsOf(parts, member?.fullName ?? '', tally);
  }
}
