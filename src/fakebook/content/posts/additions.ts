import { setAside, withinAlbum } from '../../model/album.ts';
import { type PostId, toIds } from '../../model/ids.ts';
import type { Post } from '../../model/post.ts';
import { canSee } from '../../model/visibility.ts';
import type { Core } from '../../storage/core.ts';
import { People } from '../../storage/records/people.ts';
import { loadPosts } from '../../storage/records/posts.ts';
import { locatePost } from '../../storage/records/trash.ts';
import type { Store } from '../../storage/store.ts';
import { PostRecords } from './records.ts';
import type { PostVersions } from './versions.ts';

// An addition is a post that adds photos to an album or an event.

/** A post as its album, which may be in the trash or back from it, now has it be. The same post if it is in order. */
export async function withinStoredAlbum(store: Store, post: Post): Promise<Post> {
  const albumId = post.albumId ?? post.formerPlace?.albumId;
  if (!albumId) return post;
  const { current: album, trashed } = await locatePost(store, albumId);
  if (trashed) return post.albumId ? setAside(post) : post;
  if (post.albumId) return withinAlbum(post, album);

  const { formerPlace, ...aside } = post;
  const returned = withinAlbum({ ...aside, leftPlaceAt: undefined, ...formerPlace }, album);
  const author = await new People(store).aroundPosts(post.authorId, [returned]);
  return returned.albumId && canSee(author, returned) ? returned : aside;
}

async function listedIn(store: Store, albumId: PostId): Promise<Post[]> {
  return loadPosts(store, toIds(await store.redis.zrange(store.keys.album(albumId), '0', '-1')));
}

export async function loadAdditions(store: Store, albumId: PostId): Promise<Post[]> {
  return (await listedIn(store, albumId)).filter((post) => post.albumId === albumId);
}

const fit = (core: Core, id: PostId): Promise<unknown> =>
  new PostRecords(core).revise(id, (post) => withinStoredAlbum(core.store, post));

export async function fitAdditions(core: Core, albumId: PostId): Promise<void> {
  for (const { id } of await listedIn(core.store, albumId)) if (id !== albumId) await fit(core, id);
}

/** Writes down what has become of posts whose album has gone, has come back, or is now for fewer people. */
export async function fitToAlbum(core: Core, { id, current, retired }: PostVersions): Promise<void> {
  // This one may have been written just as its album went or came back.
  if (current?.albumId || current?.formerPlace) await fit(core, id);
  else if (retired.some(({ album, event }) => album || event)) await fitAdditions(core, id);
}
