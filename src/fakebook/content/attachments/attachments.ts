import type { StoredFile } from '../../../platform/files/file-store.ts';
import type { Size } from '../../../platform/images/sizes.ts';
import { type Attachment, attachmentIn } from '../../model/attachment.ts';
import { NotFound } from '../../model/errors.ts';
import type { MemberId } from '../../model/ids.ts';
import { fileNameOf, type Place, type Upload } from '../../model/photo.ts';
import type { Core } from '../../storage/core.ts';
import { commentHolding, isHeldAt } from '../../storage/records/attachments.ts';
import { readGroups } from '../../storage/records/groups.ts';
import { importedMessageHolding } from '../../storage/records/imported-messages.ts';
import { visibleComment } from '../comments/visible.ts';
import type { Inbox } from '../messages/inbox.ts';
import type { PostReader } from '../posts/reader.ts';
import { type Copy, originalCopy, sharedCopy } from './copies.ts';
import { type FullSize, openFullSize } from './full-size.ts';
import { Logo } from './logo.ts';

export const PROFILE_PICTURES = ['picture', 'cover'] as const;
export type ProfilePicture = (typeof PROFILE_PICTURES)[number];

/** Who may see an attachment, and setting the two photos on a profile. */
export class Attachments {
  readonly logo: Logo;

  constructor(
    private readonly core: Core,
    private readonly reader: PostReader,
    private readonly inbox: Inbox,
  ) {
    this.logo = new Logo(core);
  }

  /** The one access check: an attachment, for a member who may see the record that holds it. */
  async get(viewerId: MemberId, place: Place, id: string): Promise<Attachment> {
    const attachment = await this.shownTo(viewerId, place, id);
    if (!attachment) throw new NotFound();
    return attachment;
  }

  /** For a member who may see the photo or the poster, a way to open its file. */
  async find(viewerId: MemberId, place: Place, id: string, size: Size): Promise<() => Promise<StoredFile>> {
    await this.get(viewerId, place, id);
    return async () => {
      const file = await this.core.files.open(fileNameOf(id, size));
      if (!file) throw new NotFound();
      return file;
    };
  }

  /** What plays, or a plain file. */
  async shared(viewerId: MemberId, place: Place, id: string, kind: Attachment['kind']): Promise<Copy> {
    const attachment = await this.get(viewerId, place, id);
    if (attachment.kind !== kind) throw new NotFound();
    return sharedCopy(this.core.files, attachment);
  }

  async original(viewerId: MemberId, place: Place, id: string): Promise<Copy> {
    return originalCopy(this.core.files, viewerId, await this.get(viewerId, place, id));
  }

  /** A way to make a photo's copy with every pixel and no metadata. */
  async fullSize(viewerId: MemberId, place: Place, id: string): Promise<FullSize> {
    if ((await this.get(viewerId, place, id)).kind) throw new NotFound();
    return (signal) => openFullSize(this.core, id, signal);
  }

  /** With no upload, the picture is removed. */
  async setOnProfile(memberId: MemberId, which: ProfilePicture, upload?: Upload): Promise<void> {
    const { store, attachments } = this.core;
    await attachments.setField({ kind: 'member', id: memberId }, store.keys.account(memberId), which, upload);
  }

  private async shownTo(viewerId: MemberId, place: Place, id: string): Promise<Attachment | undefined> {
    const { store, people } = this.core;
    // These places record only a photo's id.
    const held = async () => ((await isHeldAt(store, place, id)) ? { id, width: 0, height: 0 } : undefined);
    switch (place.kind) {
      case 'post':
        return attachmentIn((await this.reader.reviewable(viewerId, place.id)).post, id);
      case 'comment': {
        const holder = await commentHolding(store, place.id, id);
        const seen = holder && (await visibleComment(this.core, this.reader, viewerId, place.id, holder.id));
        return attachmentIn(seen?.comment, id);
      }
      case 'conversation': {
        const number = Number(await store.redis.hget(store.keys.messagePhotos(place.id), id));
        return attachmentIn(await this.inbox.message(viewerId, place.id, number), id);
      }
      case 'member':
        return (await Promise.all([held(), people.get(viewerId, place.id)]))[0];
      case 'group':
        return (await readGroups(store, viewerId, [place.id])).length > 0 ? held() : undefined;
      case 'network':
        return held();
      case 'import':
        if (place.id !== viewerId) return undefined;
        return attachmentIn((await importedMessageHolding(store, place.id, id))?.message, id) ?? held();
    }
  }
}
