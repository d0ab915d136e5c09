import type { FileStore } from '../../../platform/files/file-store.ts';
import { type Attached, attachmentsOf, expectedNamesOf } from '../../model/attachment.ts';
import type { ConversationId, GroupId, MemberId, PostId } from '../../model/ids.ts';
import type { Core } from '../../storage/core.ts';
import { commentHolding } from '../../storage/records/attachments.ts';
import { loadEvenIfTrashed } from '../../storage/records/trash.ts';
import { checkEach, forEachId, type Upkeep } from '../../storage/upkeep.ts';
import { allComments, listAttachments } from '../comments/thread.ts';
import { loadMessage } from '../messages/records.ts';

const NOUNS = { photo: 'Photo', video: 'Video', audio: 'Recording', file: 'Attachment' };

/** A finding for each attachment of these records that lacks one of its files. */
export async function checkAttached(
  files: FileStore,
  owner: string,
  records: (Attached | undefined)[],
): Promise<string[]> {
  const findings: string[] = [];
  for (const attachment of records.flatMap(attachmentsOf)) {
    const found = await Promise.all(expectedNamesOf(attachment).map((name) => files.has(name)));
    if (found.includes(false))
      findings.push(`${NOUNS[attachment.kind ?? 'photo']} ${attachment.id} of ${owner} has lost a file.`);
  }
  return findings;
}

/** The same, for photos of which only the id is recorded. */
export function checkFiles(files: FileStore, owner: string, ids: (string | null)[]): Promise<string[]> {
  return checkAttached(files, owner, [
    { photos: ids.flatMap((id) => (id ? { id, width: 0, height: 0 } : [])) },
  ]);
}

export function attachmentsUpkeep({ store, files }: Core): Upkeep {
  const { redis, keys } = store;

  async function checkPost(id: PostId): Promise<string[]> {
    const [post, comments] = await Promise.all([loadEvenIfTrashed(store, id), allComments(store, id)]);
    const findings = await checkAttached(files, `post ${id}`, [post, ...comments]);
    for (const attachment of comments.flatMap(attachmentsOf))
      if (!(await commentHolding(store, id, attachment.id)))
        findings.push(`The thread of post ${id} does not list attachment ${attachment.id}.`);
    return findings;
  }

  async function checkConversation(id: ConversationId): Promise<string[]> {
    const numbers = new Set(await redis.hvals(keys.messagePhotos(id)));
    const messages = await Promise.all([...numbers].map((number) => loadMessage(store, id, Number(number))));
    return checkAttached(files, `conversation ${id}`, messages);
  }

  return {
    name: 'attachments',

    rebuild: () =>
      forEachId<PostId>(store, keys.nextPostId, async (id) => {
        for (const comment of await allComments(store, id)) await listAttachments(store, comment);
      }),

    async *check() {
      yield* await checkFiles(files, 'the logo', await redis.hmget(keys.settings, 'logo'));
      yield* checkEach<PostId>(store, keys.nextPostId, checkPost);
      yield* checkEach<MemberId>(store, keys.nextMemberId, async (id) =>
        checkFiles(files, `member ${id}`, await redis.hmget(keys.account(id), 'picture', 'cover')),
      );
      yield* checkEach<GroupId>(store, keys.nextGroupId, async (id) =>
        checkFiles(files, `group ${id}`, await redis.hmget(keys.group(id), 'cover')),
      );
      yield* checkEach<ConversationId>(store, keys.nextConversationId, checkConversation);
    },
  };
}
