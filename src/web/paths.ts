import type { Audio, PlainFile, Video } from '../fakebook/model/attachment.ts';
import type { Comment } from '../fakebook/model/comment.ts';
import type { ConversationId, GroupId, MemberId, PostId } from '../fakebook/model/ids.ts';
import type { Place } from '../fakebook/model/photo.ts';
import type { Size } from '../platform/images/sizes.ts';

type CommentPlace = Pick<Comment, 'id' | 'postId' | 'parentId'>;

function withQuery(path: string, query: Record<string, string | number | undefined>): string {
  const given = Object.entries(query).flatMap(([name, value]) => (value ? [[name, String(value)]] : []));
  return given.length > 0 ? `${path}?${new URLSearchParams(Object.fromEntries(given))}` : path;
}

function mediaName(attachment: Video | Audio | PlainFile): string {
  if (attachment.kind === 'file') return `file/${encodeURIComponent(attachment.source.name)}`;
  return attachment.kind === 'video' ? 'video.mp4' : 'audio.m4a';
}

/** The addresses that are built from ids, for routes and views alike. */
export const paths = {
  withQuery,
  login: (next?: string) => withQuery('/login', { next: next === '/' ? undefined : next }),
  member: (id: MemberId) => `/users/${id}`,
  group: (id: GroupId) => `/groups/${id}`,
  /** A group's imported chat, opened at a message if one is named. */
  history: (id: GroupId, key?: string) => `/groups/${id}/history${key ? `?at=${key}#message-${key}` : ''}`,
  album: (id: PostId) => `/albums/${id}`,
  post: (id: PostId) => `/posts/${id}`,
  comment: ({ postId, id }: CommentPlace) => `/posts/${postId}/comments/${id}`,
  /** Where a comment that was just written is to be seen. */
  newComment: ({ postId, id, parentId }: CommentPlace) =>
    `/posts/${postId}${parentId ? `/comments/${parentId}` : ''}#comment-${id}`,
  photo: (place: Place, id: string, size: Size) => `/photos/${place.kind}/${place.id}/${id}/${size}.webp`,
  /** What plays, or for any other file its download. */
  media: (place: Place, attachment: Video | Audio | PlainFile) =>
    `/media/${place.kind}/${place.id}/${attachment.id}/${mediaName(attachment)}`,
  original: (place: Place, id: string) => `/media/${place.kind}/${place.id}/${id}/original`,
  logo: (id: string) => `/logo/${id}`,
  conversation: (id: ConversationId) => `/messages/${id}`,
  /** The conversation, opened at one message. */
  message: (id: ConversationId, number: number) => `/messages/${id}?at=${number}#message-${number}`,
};
