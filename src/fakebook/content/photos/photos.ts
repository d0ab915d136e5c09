import type { StoredFile } from '../../../platform/files/file-store.ts';
import type { Size } from '../../../platform/images/sizes.ts';
import { NotFound } from '../../model/errors.ts';
import type { MemberId } from '../../model/ids.ts';
import { fileNameOf, idsOf, type Place, type Upload } from '../../model/photo.ts';
import type { Core } from '../../storage/core.ts';
import { readGroups } from '../../storage/records/groups.ts';
import { isHeldAt } from '../../storage/records/photos.ts';
import type { Inbox } from '../messages/inbox.ts';
import type { PostReader } from '../posts/reader.ts';
import { Logo } from './logo.ts';

export const PROFILE_PICTURES = ['picture', 'cover'] as const;
export type ProfilePicture = (typeof PROFILE_PICTURES)[number];

/** Showing photos, and setting the two on a profile. */
export class Photos {
  readonly logo: Logo;

  constructor(
    private readonly core: Core,
    private readonly reader: PostReader,
    private readonly inbox: Inbox,
  ) {
    this.logo = new Logo(core);
  }

  /** For a member who may see the photo, a way to open its file. */
  async find(viewerId: MemberId, place: Place, id: string, size: Size): Promise<() => Promise<StoredFile>> {
    if (!(await this.isShownTo(viewerId, place, id))) throw new NotFound();
    return async () => {
      const file = await this.core.files.open(fileNameOf(id, size));
      if (!file) throw new NotFound();
      return file;
    };
  }

  /** With no upload, the picture is removed. */
  async setOnProfile(memberId: MemberId, which: ProfilePicture, upload?: Upload): Promise<void> {
    const { store, attachments } = this.core;
    await attachments.setField({ kind: 'member', id: memberId }, store.keys.account(memberId), which, upload);
  }

  private async isShownTo(viewerId: MemberId, place: Place, id: string): Promise<boolean> {
    const { store, people } = this.core;
    switch (place.kind) {
      case 'post':
        return idsOf((await this.reader.reviewable(viewerId, place.id)).post.photos).includes(id);
      case 'member':
        return (await Promise.all([isHeldAt(store, place, id), people.get(viewerId, place.id)]))[0];
      case 'group':
        return (await readGroups(store, viewerId, [place.id])).length > 0 && isHeldAt(store, place, id);
      case 'network':
        return isHeldAt(store, place, id);
      case 'import':
        return place.id === viewerId && isHeldAt(store, place, id);
      case 'conversation': {
        const number = Number(await store.redis.hget(store.keys.messagePhotos(place.id), id));
        return idsOf((await this.inbox.message(viewerId, place.id, number)).photos).includes(id);
      }
    }
  }
}
