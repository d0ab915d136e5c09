import { type AddAttachment, exportedAttachments } from '../../../model/exported.ts';
import type { GroupId, MemberId } from '../../../model/ids.ts';
import type { Core } from '../../../storage/core.ts';
import { joinedGroupIds } from '../../../storage/records/groups.ts';
import { checkEach, forEachId, isoTime, type Upkeep } from '../../../storage/upkeep.ts';
import type { HistoryImports } from './imports.ts';
import type { HistoryPosts } from './posts.ts';
import { recordsOf } from './records.ts';
import type { Removals } from './removals.ts';
import { Sight } from './sight.ts';

interface Parts {
  posts: HistoryPosts;
  removals: Removals;
  imports: HistoryImports;
}

export function historyUpkeep(core: Core, { posts, removals, imports }: Parts): Upkeep {
  const { store } = core;
  const { redis, keys } = store;

  async function check(id: GroupId): Promise<(string | false)[]> {
    const { log, runs, claims } = recordsOf(core, id);
    const memberIds = [
      ...[...(await runs.all()).values()].map(({ importerId }) => importerId),
      ...[...(await claims.all()).values()].flatMap(({ memberId, isErased }) => (isErased ? [] : memberId)),
    ];
    if (memberIds.length === 0)
      return [(await log.count()) > 0 && `No import accounts for the history of group ${id}.`];
    const accounts = await Promise.all(memberIds.map((memberId) => redis.exists(keys.account(memberId))));
    return [
      !(await redis.hexists(keys.group(id), 'name')) && `Group ${id} is gone, but its history is not.`,
      accounts.includes(0) && `The history of group ${id} names a member who is gone.`,
      !(await log.listsAll()) && `The history of group ${id} does not list all its messages.`,
      !(await log.isIndexed()) && `The history of group ${id} is missing from search.`,
    ];
  }

  /** What the member imported, and what they have confirmed as theirs, as they see it. */
  async function exportOf(
    memberId: MemberId,
    groupId: GroupId,
    addAttachment: AddAttachment,
  ): Promise<object[]> {
    const sight = await Sight.of(core, memberId, groupId);
    const hasImported = sight.imports().some(({ importer }) => importer?.id === memberId);
    if (!hasImported && !sight.names().some(({ isMine }) => isMine)) return [];
    const messages = [];
    for await (const batch of sight.history.log.batches()) {
      for (const message of await sight.messages(batch)) {
        if (!message || message.isDeleted || !(message.isMine || message.importer?.id === memberId)) continue;
        const { from, isMine, text, format, at } = message;
        messages.push({
          from,
          isMine,
          text,
          format,
          sentAt: isoTime(at),
          ...exportedAttachments(message, addAttachment),
        });
      }
    }
    return [{ groupId, title: sight.group.name, messages }];
  }

  /** What they imported goes, and so do the messages under a name that they said was theirs. */
  async function erase(memberId: MemberId, groupId: GroupId): Promise<void> {
    const history = recordsOf(core, groupId);
    for (const [runId, { importerId }] of await history.runs.all())
      if (importerId === memberId) await imports.undo(memberId, groupId, runId);
    for (const [nameId, claim] of await history.claims.all())
      if (claim.memberId === memberId) await removals.removeErased(history, nameId, claim);
  }

  return {
    name: 'group histories',

    rebuild: () =>
      forEachId<GroupId>(store, keys.nextGroupId, async (id) => {
        if (!(await redis.hexists(keys.group(id), 'name'))) return imports.clear(id);
        const history = recordsOf(core, id);
        await history.log.reindex();
        await posts.refresh(history, [...(await history.posts.all()).keys()]);
        await removals.finishDue(history);
      }),

    check: () => checkEach(store, keys.nextGroupId, check),

    async export(memberId, addAttachment) {
      const groupHistories = [];
      for (const id of await joinedGroupIds(store, memberId))
        if (await redis.hexists(keys.group(id), 'name'))
          groupHistories.push(...(await exportOf(memberId, id, addAttachment)));
      return { groupHistories };
    },

    erase: (memberId) => forEachId<GroupId>(store, keys.nextGroupId, (id) => erase(memberId, id)),
  };
}
