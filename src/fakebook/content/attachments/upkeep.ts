import type { FileStore } from '../../../platform/files/file-store.ts';
import { SIZE_NAMES } from '../../../platform/images/sizes.ts';
import type { ConversationId, GroupId, MemberId, PostId } from '../../model/ids.ts';
import { fileNameOf, idsOf } from '../../model/photo.ts';
import type { Core } from '../../storage/core.ts';
import { loadEvenIfTrashed } from '../../storage/records/trash.ts';
import { checkEach, type Upkeep } from '../../storage/upkeep.ts';

/** A finding for each of these photos that lacks one of its sizes. */
export async function checkFiles(files: FileStore, owner: string, ids: (string | null)[]): Promise<string[]> {
  const findings: string[] = [];
  for (const id of ids) {
    const found = id ? await Promise.all(SIZE_NAMES.map((size) => files.has(fileNameOf(id, size)))) : [];
    if (found.includes(false)) findings.push(`Photo ${id} of ${owner} has lost a file.`);
  }
  return findings;
}

export function attachmentsUpkeep({ store, files }: Core): Upkeep {
  const { redis, keys } = store;

  return {
    name: 'photos',

    async *check() {
      yield* await checkFiles(files, 'the logo', await redis.hmget(keys.settings, 'logo'));
      yield* checkEach<PostId>(store, keys.nextPostId, async (id) =>
        checkFiles(files, `post ${id}`, idsOf((await loadEvenIfTrashed(store, id))?.photos)),
      );
      yield* checkEach<MemberId>(store, keys.nextMemberId, async (id) =>
        checkFiles(files, `member ${id}`, await redis.hmget(keys.account(id), 'picture', 'cover')),
      );
      yield* checkEach<GroupId>(store, keys.nextGroupId, async (id) =>
        checkFiles(files, `group ${id}`, await redis.hmget(keys.group(id), 'cover')),
      );
      yield* checkEach<ConversationId>(store, keys.nextConversationId, async (id) =>
        checkFiles(files, `conversation ${id}`, await redis.hkeys(keys.messagePhotos(id))),
      );
    },
  };
}
