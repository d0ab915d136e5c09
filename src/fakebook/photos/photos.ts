import type { StoredFile } from '../../files/file-store.ts';
import type { Size } from '../../images/sizes.ts';
import { script } from '../../redis/script.ts';
import type { Core } from '../core.ts';
import { NotFound } from '../errors.ts';
import type { MemberId } from '../ids.ts';
import type { Inbox } from '../messages/inbox.ts';
import type { PostReader } from '../posts/reader.ts';
import { fileNameOf, idsOf, isHeldAt, type Place, type Upload } from './photo.ts';

const replaceFieldScript = script<boolean>('replace-field');

export const PROFILE_PICTURES = ['picture', 'cover'] as const;
export type ProfilePicture = (typeof PROFILE_PICTURES)[number];

/** Showing photos, and setting the two on a profile. */
export class Photos {
  constructor(
    private readonly core: Core,
    private readonly reader: PostReader,
    private readonly inbox: Inbox,
  ) {}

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
    const { store, darkroom } = this.core;
    const place: Place = { kind: 'member', id: memberId };
    const account = store.keys.account(memberId);
    await darkroom.attach(place, upload ? [upload] : [], async (photos) => {
      for (let isSet = false; !isSet; ) {
        const old = (await store.redis.hget(account, which)) ?? '';
        const call = { keys: [account], args: [which, old, photos?.[0]?.id ?? ''] };
        isSet = await darkroom.replace(place, old ? [old] : [], () => store.run(replaceFieldScript, call));
      }
    });
  }

  private async isShownTo(viewerId: MemberId, place: Place, id: string): Promise<boolean> {
    const { store, people } = this.core;
    switch (place.kind) {
      case 'post':
        return idsOf((await this.reader.visible(viewerId, place.id)).post.photos).includes(id);
      case 'member':
        return (await Promise.all([isHeldAt(store, place, id), people.get(viewerId, place.id)]))[0];
      case 'conversation': {
        const number = Number(await store.redis.hget(store.keys.messagePhotos(place.id), id));
        return idsOf((await this.inbox.message(viewerId, place.id, number)).photos).includes(id);
      }
    }
  }
}
