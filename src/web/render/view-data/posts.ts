import type { Readers } from '../../../fakebook/content/announcements/announcements.ts';
import type { GroupView } from '../../../fakebook/content/groups/group-reader.ts';
import type { ConversationView } from '../../../fakebook/content/messages/inbox.ts';
import type { DeletionEffects } from '../../../fakebook/content/posts/posts.ts';
import type { PostView } from '../../../fakebook/content/posts/view.ts';
import type { Liker } from '../../../fakebook/content/reactions/reactions.ts';
import type { Comment } from '../../../fakebook/model/comment.ts';
import type { GroupRef } from '../../../fakebook/model/group.ts';
import type { PostId } from '../../../fakebook/model/ids.ts';
import type { Person } from '../../../fakebook/model/person.ts';
import type { PersonWithStanding } from '../../../fakebook/people/friendships/profiles.ts';
import type { Page } from '../../../fakebook/storage/paging.ts';
import type { CardState } from '../card-state.ts';

interface Card {
  post: PostView;
  shown: CardState;
}

interface NewPosts {
  posts: Page<PostView>;
  since: string;
}

/** The feed, posts, comments and albums. */
export interface PostViews {
  'feed/index': { posts: Page<PostView>; announcements: PostView[]; isNewcomer: boolean };
  'feed/everyone': { posts: Page<PostView>; announcements: PostView[] };
  'announcements/readers': { postId: PostId; showsAll: boolean } & Readers;
  'feed/latest': { posts: PostView[] };
  'posts/show': Card;
  'posts/new': { wallOwner?: Person; group?: GroupRef; hasLostDestination: boolean };
  'posts/edit': { post: PostView; dueAt?: string };
  'posts/delete': { post: PostView } & DeletionEffects;
  'posts/share': { post: PostView; link: string; conversations: ConversationView[]; people: Person[] };
  'posts/likes': { postId: PostId; likers: Page<Liker & PersonWithStanding> };
  'posts/collection': { list: 'saved' | 'scheduled' | 'memories'; posts: Page<PostView> };
  'comments/edit': { comment: Comment };
  'comments/delete': { comment: Comment };
  'photos/index': { posts: Page<PostView>; years: number[]; year?: number };
  'albums/index': { albums: Page<PostView> };
  'albums/new': { group?: GroupView };
  'albums/show': { root: PostView; posts: Page<PostView> };
  'updates/card': Card;
  'updates/published': { posts: (PostView | undefined)[] };
  'updates/feed-offer': NewPosts;
  'updates/feed-new': NewPosts;
}
