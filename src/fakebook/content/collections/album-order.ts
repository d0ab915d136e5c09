import type { Video } from '../../model/attachment.ts';
import { NotFound, Refusal } from '../../model/errors.ts';
import { type MemberId, type PostId, toIds } from '../../model/ids.ts';
import type { Photo } from '../../model/photo.ts';
import type { Core } from '../../storage/core.ts';
import { formatCursor, type Page } from '../../storage/paging.ts';
import type { Entry } from '../../storage/timelines.ts';
import type { PostReader } from '../posts/reader.ts';
import type { PostView } from '../posts/view.ts';

const PAGE_SIZE = 60;

/** More than any post holds, so that a post's id and a place in it make one number. */
const PLACES_PER_POST = 1000;

/** A photo or a video in an album. One that does not say when it was taken counts from when it was added. */
export interface Shot extends Entry {
  post: PostView;
  photo: Photo | Video;
}

export interface Album {
  root: PostView;
  shots: Shot[];
}

const oldestFirst = (a: Entry, b: Entry): number => a.at - b.at || a.id - b.id;

/** Reads all of an album's posts, since the last to be added may hold the first photo. */
export async function readAlbum(
  { store }: Core,
  reader: PostReader,
  viewerId: MemberId,
  id: PostId,
): Promise<Album> {
  const [root, ids] = await Promise.all([
    reader.get(viewerId, id),
    store.redis.zrange(store.keys.album(id), '0', '-1'),
  ]);
  if (!root.album && !root.event) throw new NotFound();
  const posts = (await reader.getEach(viewerId, toIds(ids))).filter((post) => post !== undefined);
  const shots = posts.flatMap((post) =>
    (post.photos ?? []).map((photo, index) => ({
      post,
      photo,
      at: photo.takenAt ?? post.publishedAt,
      id: post.id * PLACES_PER_POST + index,
    })),
  );
  return { root, shots: shots.sort(oldestFirst) };
}

export function pageOf(shots: Shot[], cursor?: string): Page<PostView> {
  const after = cursor ? parseCursor(cursor) : undefined;
  const rest = after ? shots.filter((shot) => oldestFirst(shot, after) > 0) : shots;
  const last = rest.length > PAGE_SIZE ? rest[PAGE_SIZE - 1] : undefined;
  return {
    items: rest.slice(0, PAGE_SIZE).map(({ post, photo }) => ({ ...post, photos: [photo] })),
    next: last && formatCursor(last),
  };
}

/** Unlike a post, a photo may be from before 1970. */
function parseCursor(cursor: string): Entry {
  const match = /^(-?\d{1,16})-(\d{1,16})$/.exec(cursor);
  if (!match) throw new Refusal({ code: 'bad-cursor' });
  return { at: Number(match[1]), id: Number(match[2]) };
}
