/** The network as naively as it can be written: plain lists, searched from end to end. It shares no code with `src/`. */
export class Model {
  friendships = new Set<string>();
  /** Each is `from>to`. */
  requests = new Set<string>();
  posts: ModelPost[] = [];
  messages: ModelMessage[] = [];

  /** Each is `blocker>blocked`. */
  blocks = new Set<string>();
  mutes = new Set<string>();
  /** The first member owns them all. */
  groups: ModelGroup[] = [];
  /** Members who have been erased. */
  gone = new Set<number>();

  isFamily = false;

  constructor(public members: number[]) {}

  /** Every rule below asks this first, so whatever hides members from each other belongs here. */
  canSeeMember(viewer: number, other: number) {
    return (
      this.members.includes(other) &&
      !this.blocks.has(`${viewer}>${other}`) &&
      !this.blocks.has(`${other}>${viewer}`)
    );
  }

  areFriends(a: number, b: number) {
    return this.friendships.has(pairOf(a, b));
  }

  hasAsked(from: number, to: number) {
    return this.requests.has(`${from}>${to}`);
  }

  canSeePost(viewer: number, post: ModelPost) {
    if (post.deleted || !this.canSeeMember(viewer, post.author) || !this.canSeeMember(viewer, post.owner))
      return false;
    if (post.group) return this.isInGroup(viewer, post.group);
    if (viewer === post.owner || post.audience === 'members') return true;
    return post.audience === 'friends' && this.areFriends(viewer, post.owner);
  }

  /** Within a group, a block hides nobody from its owner, who may then read and delete but not answer. */
  moderates(viewer: number, post: ModelPost) {
    return !post.deleted && post.group?.standings.get(viewer) === 'owner';
  }

  canReadPost(viewer: number, post: ModelPost) {
    return this.canSeePost(viewer, post) || this.moderates(viewer, post);
  }

  canReadComment(viewer: number, post: ModelPost, comment: ModelComment) {
    return this.canSeeComment(viewer, post, comment) || (this.moderates(viewer, post) && !comment.deleted);
  }

  postsReadBy(viewer: number) {
    return this.posts.filter((post) => this.canReadPost(viewer, post));
  }

  deletePost(post: ModelPost) {
    Object.assign(post, { deleted: true, isTrashed: false });
    for (const added of this.posts) if (added.album === post && !added.deleted) this.keepPrivate(added);
  }

  keepPrivate(post: ModelPost) {
    if (post.group || post.owner !== post.author)
      for (const comment of post.comments) comment.isLeftBehind = comment.author !== post.author;
    Object.assign(post, { audience: 'me', owner: post.author, group: undefined, album: undefined });
  }

  canSeeComment(viewer: number, post: ModelPost, comment: ModelComment) {
    return (
      this.canSeePost(viewer, post) &&
      !comment.deleted &&
      !comment.isLeftBehind &&
      this.canSeeMember(viewer, comment.author)
    );
  }

  membersSeenBy(viewer: number) {
    return this.members.filter((other) => this.canSeeMember(viewer, other));
  }

  friendsOf(member: number) {
    return this.members.filter((other) => this.areFriends(member, other));
  }

  postsSeenBy(viewer: number) {
    return this.posts.filter((post) => this.canSeePost(viewer, post));
  }

  hasMuted(viewer: number, other: number) {
    return this.mutes.has(`${viewer}>${other}`);
  }

  messagesBetween(a: number, b: number) {
    return this.messages.filter(({ from, to }) => pairOf(from, to) === pairOf(a, b));
  }

  isInGroup(member: number, group: ModelGroup) {
    return ['owner', 'member'].includes(group.standings.get(member));
  }

  canSeeGroup(viewer: number, group: ModelGroup) {
    return (
      group.privacy !== 'secret' || this.isInGroup(viewer, group) || group.standings.get(viewer) === 'invited'
    );
  }

  /** Who may delete a post, and any comment on it. */
  keepersOf(post: ModelPost) {
    return [post.author, post.owner, post.album?.author, ...(post.group ? [this.members[0]] : [])];
  }

  part(a: number, b: number) {
    this.requests.delete(`${a}>${b}`);
    this.requests.delete(`${b}>${a}`);
    this.friendships.delete(pairOf(a, b));
  }

  erase(member: number) {
    for (const other of this.members) this.part(member, other);
    this.members = this.members.filter((other) => other !== member);
    this.gone.add(member);
    for (const group of this.groups) group.standings.delete(member);
    this.messages = this.messages.filter(({ from }) => from !== member);
    for (const post of this.posts) if (post.author === member) this.deletePost(post);
    for (const post of this.posts) {
      if (post.owner === member) post.deleted = true;
      post.reactions.delete(member);
      post.votes?.delete(member);
      for (const comment of post.comments) {
        comment.likers.delete(member);
        if (comment.author === member) comment.deleted = true;
        if (comment.parent?.author === member) comment.parent = undefined;
      }
    }
  }

  befriend(a: number, b: number) {
    this.requests.delete(`${a}>${b}`);
    this.requests.delete(`${b}>${a}`);
    this.friendships.add(pairOf(a, b));
  }
}

export const pairOf = (a: number, b: number) => `${Math.min(a, b)}+${Math.max(a, b)}`;

/** Deleted posts and comments stay in their lists, so that later actions try them too. */
export interface ModelPost {
  id: number;
  author: number;
  /** Whose profile it stands on. */
  owner: number;
  group?: ModelGroup;
  isAlbum?: boolean;
  hasPhotos?: boolean;
  isAnnounced?: boolean;
  /** Who confirmed reading it. */
  readers?: number[];
  /** The album that it adds to. */
  album?: ModelPost;
  /** For a poll: each voter's option. */
  votes?: Map<number, number>;
  isTrashed?: boolean;
  /** The post as it was until its album went into the trash. */
  formerPlace?: ModelPost;
  /** For an event: each guest's answer, or 'invited'. */
  guests?: Map<number, string>;
  text: string;
  audience: string;
  reactions: Map<number, string>;
  comments: ModelComment[];
  deleted?: boolean;
}

export interface ModelGroup {
  id: number;
  privacy: string;
  standings: Map<number, string>;
}

export interface ModelMessage {
  conversation: number;
  number: number;
  from: number;
  to: number;
  text: string;
  seen: boolean;
  reactions: Map<number, string>;
  quoted?: ModelMessage;
  deleted?: boolean;
}

export interface ModelComment {
  id: number;
  author: number;
  text: string;
  parent?: ModelComment;
  /** The id of its attachment. */
  file?: string;
  likers: Set<number>;
  /** Written in a group or on a wall that the post has since left. */
  isLeftBehind?: boolean;
  deleted?: boolean;
}
