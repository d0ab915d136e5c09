import { Forbidden, NotFound } from '../../../model/errors.ts';
import type { GroupRef } from '../../../model/group.ts';
import type { GroupId, MemberId } from '../../../model/ids.ts';
import type { Core } from '../../../storage/core.ts';
import { readGroups } from '../../../storage/records/groups.ts';
import type { Task } from '../../../storage/tasks.ts';
import { runsOf } from '../brought-by.ts';
import type { ChatDestination, GroupHistories } from '../chats/group-histories.ts';
import { undoChat } from '../chats/undo-chat.ts';
import type { Step } from '../progress.ts';
import type { Run } from '../run.ts';
import type { Claims } from './claims.ts';
import type { HistoryPosts } from './posts.ts';
import { type HistoryRecords, recordsOf } from './records.ts';
import { HistoryWriter, notedPosts } from './writer.ts';

const unwatched: Step = async () => {};

/** Bringing a chat into a group, and taking it out again. */
export class HistoryImports implements GroupHistories {
  private readonly removed: Task<{ groupId: GroupId; runId: string }>;

  constructor(
    private readonly core: Core,
    private readonly posts: HistoryPosts,
    private readonly claims: Claims,
  ) {
    this.removed = core.tasks.define('history-import-removed', async ({ groupId, runId }) => {
      const run = await recordsOf(core, groupId).runs.get(runId);
      if (run?.isRemoved) await this.undo(run.importerId, groupId, runId);
    });
  }

  async ownedBy(memberId: MemberId, groupId: GroupId): Promise<GroupRef> {
    const [group] = await readGroups(this.core.store, memberId, [groupId]);
    if (!group) throw new NotFound();
    if (group.standing !== 'owner') throw new Forbidden({ code: 'owners-only' });
    return group;
  }

  async checkTarget(memberId: MemberId, groupId: GroupId): Promise<void> {
    await this.ownedBy(memberId, groupId);
  }

  async open(run: Run, groupId: GroupId): Promise<ChatDestination> {
    const { redis, keys } = this.core.store;
    await this.checkTarget(run.memberId, groupId);
    const history = recordsOf(this.core, groupId);
    const writer = await HistoryWriter.open(this.core, history, run, this.posts);
    return {
      add: async (items) => {
        const added = await writer.add(items);
        // The group may have been deleted meanwhile, or another owner may have removed this import.
        const [exists, record] = await Promise.all([
          redis.hexists(keys.group(groupId), 'name'),
          history.runs.get(run.id),
        ]);
        if (!exists) await this.clear(groupId);
        else if (!record || record.isRemoved) await this.undo(run.memberId, groupId, run.id);
        if (!exists || !record || record.isRemoved) throw new NotFound();
        await this.checkTarget(run.memberId, groupId);
        return added;
      },
      finish: async () => {
        await countNames(history);
        const claim = { memberId: run.memberId, runIds: [run.id] };
        if (writer.ownNameId) await this.claims.extend(history, writer.ownNameId, claim);
      },
    };
  }

  /** An owner can remove any import, even that of someone who has left. */
  async remove(actorId: MemberId, groupId: GroupId, runId: string): Promise<void> {
    await this.checkTarget(actorId, groupId);
    const { runs } = recordsOf(this.core, groupId);
    const run = await runs.get(runId);
    if (!run) throw new NotFound();
    await this.removed.after({ groupId, runId }, () => runs.set([[runId, { ...run, isRemoved: true }]]));
  }

  /** What another import has too stays. It needs no standing in the group, and can be run again. */
  async undo(memberId: MemberId, groupId: GroupId, runId: string, step = unwatched): Promise<void> {
    const history = recordsOf(this.core, groupId);
    await undoChat(history.log, { ...notedPosts, add: async () => {} }, (id) => id === runId, step);
    await this.settlePosts(history, memberId, runId, step);
    await this.posts.removeEmptyAlbums(history);
    await history.runs.delete([runId]);
    await countNames(history);
    const named = new Set(
      [...(await history.runs.all()).values()].flatMap(({ names }) => Object.keys(names)),
    );
    await history.claims.delete([...(await history.claims.all()).keys()].filter((id) => !named.has(id)));
  }

  /** All of a deleted group's history. */
  async clear(groupId: GroupId): Promise<void> {
    const history = recordsOf(this.core, groupId);
    await this.posts.remove(history, [...(await history.posts.all()).keys()]);
    await this.posts.removeEmptyAlbums(history);
    await history.log.clear();
    await this.core.store.redis.unlink(history.runs.key, history.claims.key, history.removals.key);
  }

  /** A post passes to another of its importer's runs that has the file too. It is never left with another member. */
  private async settlePosts(
    history: HistoryRecords,
    memberId: MemberId,
    runId: string,
    step: Step,
  ): Promise<void> {
    const runs = await history.runs.all();
    for (const [key, held] of await history.posts.all()) {
      if (held.runId !== runId) continue;
      await step(0);
      const [message] = await history.log.get([key]);
      const heir =
        message?.hasPost &&
        runsOf(message).find(
          (id) => runs.get(id)?.importerId === memberId && !message.bare?.runs.includes(id),
        );
      if (heir) {
        await history.posts.set([[key, { ...held, runId: heir }]]);
        await this.posts.refresh(history, [key]);
      } else {
        await history.log.revise(key, (latest) => ({ ...latest, hasPost: undefined, omitted: true }));
        await this.posts.remove(history, [key]);
      }
    }
  }
}

/** Notes how many messages each import brought under each name. */
async function countNames({ log, runs }: HistoryRecords): Promise<void> {
  const counts = new Map<string, number>();
  for await (const batch of log.batches())
    for (const { runId, from } of batch)
      counts.set(`${runId} ${from}`, (counts.get(`${runId} ${from}`) ?? 0) + 1);
  const all = await runs.all();
  for (const [runId, { names }] of all)
    for (const [id, name] of Object.entries(names)) name.count = counts.get(`${runId} ${id}`) ?? 0;
  await runs.set([...all]);
}
