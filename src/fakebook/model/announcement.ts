import type { Post } from './post.ts';

export const canBeAnnounced = ({ audience }: Pick<Post, 'audience'>): boolean =>
  audience === 'members' || audience === 'group';

/** A post that has become private, as when its album is deleted, is an announcement no longer. */
export const isAnnouncement = (post: Post): post is Post & { announcedAt: number } =>
  post.announcedAt !== undefined && canBeAnnounced(post);
