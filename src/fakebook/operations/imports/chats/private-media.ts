import { type Attached, asAttached, attachmentIdsOf, attachmentsOf } from '../../../model/attachment.ts';
import type { MemberId } from '../../../model/ids.ts';
import type { Core } from '../../../storage/core.ts';
import { importKeys } from '../../../storage/keys.ts';
import { withAttachments } from '../run.ts';
import type { LoggedMessage } from './chat-log.ts';
import type { ChatMedia } from './chat-media.ts';

export type ImportedMessage = LoggedMessage & Attached;

const BATCH_SIZE = 500;

/** The files of a member's private conversation. */
export function privateMedia(
  core: Core,
  memberId: MemberId,
  conversationId: string,
): ChatMedia<ImportedMessage> {
  const { store, attachments } = core;
  const { photos, holders } = importKeys(store, memberId);
  const place = { kind: 'import', id: memberId } as const;
  return {
    isIn: (message) => attachmentsOf(message).length > 0,

    async add(run, item, earlier, write) {
      const held = attachmentsOf(earlier);
      if (earlier?.runId === run.id && held.length > 0) {
        run.tally.countAttachments(held);
        return run.tally.skip('unusablePhoto', item.attachments.length - held.length);
      }
      if (held.some(({ kind, source }) => kind || source)) return;
      // Earlier releases brought only photos.
      const wanted = item.attachments.filter(({ kind }) => held.length === 0 || kind !== 'photo');
      await withAttachments(core, run, place, wanted, async (stored) => {
        const added = [...stored.values()];
        if (added.length === 0) return;
        await store.atomically((multi) => {
          for (const { id } of added)
            multi.sadd(photos, id).hset(holders, id, `${conversationId} ${item.key}`);
          return multi;
        });
        await write((message) => ({ ...message, ...asAttached([...attachmentsOf(message), ...added]) }));
        run.tally.countAttachments(added);
      });
    },

    async remove(message, write) {
      const ids = attachmentIdsOf(message);
      await attachments.replace(place, ids, () => release(core, memberId, ids));
      await write((latest) => ({ ...latest, ...asAttached([]) }));
    },
  };
}

const release = ({ store }: Core, memberId: MemberId, ids: string[]) => {
  const { photos, holders } = importKeys(store, memberId);
  return store.atomically((multi) => multi.srem(photos, ids).hdel(holders, ...ids));
};

export async function removeAllMedia(core: Core, memberId: MemberId): Promise<void> {
  const { photos, holders } = importKeys(core.store, memberId);
  await core.store.redis.unlink(holders);
  for (;;) {
    const ids = await core.store.redis.srandmember(photos, BATCH_SIZE);
    if (ids.length === 0) return;
    await core.attachments.replace({ kind: 'import', id: memberId }, ids, () => release(core, memberId, ids));
  }
}
