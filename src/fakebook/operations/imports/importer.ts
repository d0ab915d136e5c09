import type { PostRecords } from '../../content/posts/records.ts';
import { NotFound } from '../../model/errors.ts';
import type { MemberId } from '../../model/ids.ts';
import type { Birthdays } from '../../people/birthdays.ts';
import type { Core } from '../../storage/core.ts';
import type { GroupHistories } from './chats/group-histories.ts';
import { MessageBatches } from './chats/message-batches.ts';
import type { Part } from './formats/archive.ts';
import type { Contents } from './formats/contents.ts';
import { fingerprint } from './formats/fingerprints.ts';
import type { Report } from './formats/tally.ts';
import { ImportedConversations } from './imported-conversations.ts';
import { ImportedPosts } from './imported-posts.ts';
import { ImportedProfile } from './imported-profile.ts';
import { type Preview, previewOf, workOf } from './preview.ts';
import type { Step } from './progress.ts';
import type { Run } from './run.ts';
import { type ListedRun, RunList, undoing } from './run-list.ts';

/** As `workOf` reckons it. */
const WORK_OF_A_FILE = 50;

export type Outline = Pick<Preview, 'kind' | 'chat' | 'work'>;

export interface ImporterParts {
  postRecords: PostRecords;
  birthdays: Birthdays;
  histories?: GroupHistories;
}

/** Moves an archive's contents in, and out again. Whoever calls it holds the member's lock. */
export class Importer {
  readonly runs: RunList;
  readonly posts: ImportedPosts;
  readonly conversations: ImportedConversations;
  private readonly profile: ImportedProfile;

  constructor(
    private readonly core: Core,
    private readonly parts: ImporterParts,
  ) {
    this.runs = new RunList(core.store);
    this.posts = new ImportedPosts(core, parts.postRecords);
    this.conversations = new ImportedConversations(core);
    this.profile = new ImportedProfile(core, parts.birthdays);
  }

  get histories(): GroupHistories {
    if (!this.parts.histories) throw new NotFound();
    return this.parts.histories;
  }

  preview(memberId: MemberId, parts: Part[], step: Step): Promise<Preview> {
    return this.withContents(memberId, parts, (contents) => previewOf(contents, step));
  }

  /** As much of a preview as it takes to start. A chat's summary has that, and saves reading it once more. */
  outline(memberId: MemberId, parts: Part[], step: Step): Promise<Outline> {
    return this.withContents(memberId, parts, async (contents) => {
      const chat = await contents.describeChat();
      if (!chat) return previewOf(contents, step);
      const { message, photo, video, file } = chat.counts;
      return { kind: contents.kind, chat, work: message + (photo + video + file) * WORK_OF_A_FILE };
    });
  }

  import(settings: Omit<Run, 'tally'>, parts: Part[], step: Step): Promise<Report> {
    const { memberId } = settings;
    return this.withContents(memberId, parts, async (contents) => {
      const run = { ...settings, tally: contents.tally };
      const listed = (await this.runs.find(memberId, run.id)) ?? (await this.begin(run, contents, step));
      await this.write(run, listed, contents, step);
      await this.runs.set(memberId, { ...listed, report: run.tally });
      await this.core.store.redis.del(this.core.store.keys.suggestions(memberId));
      return run.tally;
    });
  }

  /** Takes back what this import brought, and no other did. */
  async undo(memberId: MemberId, id: string, step: Step): Promise<void> {
    const listed = await this.runs.all(memberId);
    const run = listed.find((one) => one.id === id);
    if (!run) return;
    if (listed.length === 1) return this.undoAll(memberId, step);
    const isUndone = undoing(id, listed);
    if (run.groupId) await this.histories.undo(memberId, run.groupId, id, step);
    else await this.conversations.undo(memberId, isUndone, step, run.conversationId);
    if (run.kind !== 'whatsapp') {
      await this.posts.undo(memberId, isUndone, step);
      await this.profile.undo(memberId, isUndone);
    }
    await this.runs.delete(memberId, id);
  }

  async undoAll(memberId: MemberId, step: Step): Promise<void> {
    const listed = await this.runs.all(memberId);
    for (const { id, groupId } of listed) if (groupId) await this.histories.undo(memberId, groupId, id, step);
    await this.posts.removeAll(memberId, step);
    await this.conversations.removeAll(memberId);
    await this.profile.undo(memberId, () => true);
    for (const { id } of listed) await this.runs.delete(memberId, id);
  }

  /** Lists the import. Where a chat goes is settled here, once, so that it goes on there after a crash. */
  private async begin(
    { id, memberId, chat, title }: Run,
    contents: Contents,
    step: Step,
  ): Promise<ListedRun> {
    const listed: ListedRun = { id, kind: contents.kind, at: Date.now(), title, groupId: chat?.groupId };
    if (chat && !chat.groupId) {
      const same = await this.conversations.findSame(memberId, title, contents.messages(chat), step);
      listed.conversationId = same?.id ?? fingerprint('chat', id);
      listed.shift = same?.shift;
    }
    await this.runs.set(memberId, listed);
    return listed;
  }

  private async write(
    run: Run,
    { groupId, conversationId, shift }: ListedRun,
    contents: Contents,
    step: Step,
  ): Promise<void> {
    const { tally } = run;
    const posts = new Set<string>();
    const messages = new MessageBatches((key) =>
      groupId
        ? this.histories.open(run, groupId, step)
        : this.conversations.open(run, conversationId ?? key, shift),
    );
    for await (const item of contents.items(run.chat)) {
      if (item.kind === 'message' || item.kind === 'conversation') await messages.add(item);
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
    await messages.finish();
    tally.count('conversation', messages.added.size);
  }

  private async withContents<Result>(
    memberId: MemberId,
    parts: Part[],
    work: (contents: Contents) => Promise<Result>,
  ): Promise<Result> {
    const { withContents } = await import('./formats/contents.ts');
    const [member] = await this.core.people.evenIfHidden([memberId]);
    return withContents(parts, member?.fullName ?? '', work);
  }
}
