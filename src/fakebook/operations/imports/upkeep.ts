import { checkAttached, checkFiles } from '../../content/attachments/upkeep.ts';
import type { MemberId } from '../../model/ids.ts';
import type { Core } from '../../storage/core.ts';
import { importKeys } from '../../storage/keys.ts';
import { importedMessageHolding } from '../../storage/records/imported-messages.ts';
import { checkEach, type Upkeep } from '../../storage/upkeep.ts';
import type { Importer } from './importer.ts';
import { withLock } from './lock.ts';
import { uploadFolderOf } from './uploaded-zips.ts';

export function importsUpkeep({ store, files }: Core, importer: Importer): Upkeep {
  const { redis } = store;

  async function check(memberId: MemberId): Promise<string[]> {
    const { state, runs, sources, posts, conversations, friends, details, photos } = importKeys(
      store,
      memberId,
    );
    if (!(await redis.exists(state, runs, sources, posts, conversations, friends, details, photos)))
      return [];
    if (!(await redis.exists(store.keys.account(memberId))))
      return [`Member ${memberId} is gone, but their import is not.`];
    const findings: string[] = [];
    for (const part of [importer.posts, importer.conversations])
      for await (const finding of part.check(memberId)) findings.push(finding);
    const owner = `the import of member ${memberId}`;
    for (const id of await redis.smembers(photos)) {
      const message = (await importedMessageHolding(store, memberId, id))?.message;
      findings.push(
        ...(await (message ? checkAttached(files, owner, [message]) : checkFiles(files, owner, [id]))),
      );
    }
    return [...new Set(findings)];
  }

  return {
    name: 'imports',

    check: () => checkEach(store, store.keys.nextMemberId, check),

    export: async (memberId, addAttachment) => ({
      importedConversations: await importer.conversations.export(memberId, addAttachment),
      importedFriends: await redis.smembers(importKeys(store, memberId).friends),
    }),

    async erase(memberId) {
      const { state } = importKeys(store, memberId);
      // This stops an import that is running, which then gives up the lock.
      await redis.del(state);
      await withLock(store, memberId, async (confirm) => {
        await importer.undoAll(memberId, confirm);
        for await (const file of files.list(uploadFolderOf(memberId))) await files.delete(file);
        await redis.del(state);
      });
    },
  };
}
