import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Fakebook } from '../../../src/fakebook/fakebook.ts';
import { newFolder } from '../../support/backups.ts';
import { samplePhoto } from '../../support/images.ts';
import { announcementActions } from './announcements.ts';
import { eventActions } from './events.ts';
import { historyActions } from './history.ts';
import { markSeen, messageActions } from './message-actions.ts';
import { type Model, type ModelComment, type ModelGroup, type ModelPost, pairOf } from './model.ts';
import { trashActions } from './trash-actions.ts';

/** What one random step chose. Each action uses the parts that it needs. */
interface Choice {
  actor: number;
  other: number;
  post?: ModelPost;
  comment?: ModelComment;
  group?: ModelGroup;
  text: string;
  audience: string;
  reaction: string;
}

export interface Action {
  /** How often it is drawn, against the others. */
  weight: number;
  needs?: 'deleted' | 'post' | 'album' | 'poll' | 'event' | 'comment' | 'group' | 'message';
  /** The name of the error that the rules answer with, if they refuse. */
  refusal(model: Model, choice: Choice): 'NotFound' | 'Forbidden' | 'Refusal' | false;
  perform(fakebook: Fakebook, choice: Choice, network): Promise<unknown>;
  /** Changes the model, once the network has agreed. */
  apply(model: Model, choice: Choice, result): unknown;
}

const PRIVACIES = { members: 'open', friends: 'closed', me: 'secret' };

const towardsOther = (model, { actor, other }) =>
  actor === other ? 'Refusal' : !model.canSeeMember(actor, other) && 'NotFound';
const onPost = (model, { actor, post }) => !model.canSeePost(actor, post) && 'NotFound';
const onComment = (model, { actor, post, comment }) =>
  !model.canSeeComment(actor, post, comment) && 'NotFound';
const onReadablePost = (model, { actor, post }) => !model.canReadPost(actor, post) && 'NotFound';
const onReadableComment = (model, { actor, post, comment }) =>
  !model.canReadComment(actor, post, comment) && 'NotFound';
const hasFixedAudience = (post) =>
  Boolean(post.group || post.isAlbum || post.album || post.owner !== post.author);
const onWall = (model, actor, owner, audience) =>
  actor !== owner && (model.areFriends(actor, owner) ? audience === 'me' && 'Refusal' : 'Forbidden');

const friendAction = (name, weight, apply): Action => ({
  weight,
  refusal: towardsOther,
  perform: (fakebook, { actor, other }) => fakebook.friendships[name](actor, other),
  apply: (model, { actor, other }) => apply(model, actor, other),
});

const inGroup = (model, { actor, group }) => !model.canSeeGroup(actor, group) && 'NotFound';

/** What the owner does to someone else. `becomes` gives their new standing from the old. */
const ownerAction = (name, weight, becomes, refusal = (_was) => false): Action => ({
  weight,
  needs: 'group',
  refusal(model, { other, group }) {
    const [owner, was] = [model.members[0], group.standings.get(other)];
    if ((name === 'invite' || !was) && !model.canSeeMember(owner, other)) return 'NotFound';
    return refusal(was) || (other === owner && becomes(was) !== 'owner' && 'Forbidden');
  },
  perform: (fakebook, { other, group }) => fakebook.groups.memberships.act(1, group.id, name, other),
  apply: (_, { other, group }) => group.standings.set(other, becomes(group.standings.get(other))),
});

function addPost(model, { actor, text, audience, group }, owner, id, extras = {}) {
  const shownTo = group ? 'group' : owner === actor ? audience : 'friends';
  model.posts.push({
    id,
    author: actor,
    owner,
    group,
    text,
    audience: shownTo,
    reactions: new Map(),
    comments: [],
    ...extras,
  });
}

async function photoUpload() {
  const [path, bytes] = [join(newFolder(), 'a.jpg'), await samplePhoto({ width: 8, height: 8 })];
  await writeFile(path, bytes);
  return { path, name: 'a.jpg', bytes: bytes.length };
}

async function fileUpload(text) {
  const path = join(newFolder(), 'note.txt');
  await writeFile(path, text);
  return { path, name: 'note.txt', bytes: text.length };
}

function addComment({ actor, post, text }, { id, files }, parent?) {
  post.comments.push({ id, author: actor, text, parent, file: files?.[0].id, likers: new Set() });
}

/** To cover a new feature, add its actions here, its rule to `Model`, and what it shows to `observations.ts`. */
export const actions: Record<string, Action> = {
  ...trashActions,
  request: friendAction('request', 8, (model, actor, other) => {
    if (model.hasAsked(other, actor)) model.befriend(actor, other);
    else if (!model.areFriends(actor, other)) model.requests.add(`${actor}>${other}`);
  }),
  accept: {
    ...friendAction('accept', 5, (model, actor, other) => model.befriend(actor, other)),
    refusal: (model, { actor, other }) =>
      towardsOther(model, { actor, other }) ||
      (!model.hasAsked(other, actor) && !model.areFriends(actor, other) && 'Refusal'),
  },
  decline: friendAction('decline', 1, (model, actor, other) => model.requests.delete(`${other}>${actor}`)),
  cancel: friendAction('cancel', 1, (model, actor, other) => model.requests.delete(`${actor}>${other}`)),
  unfriend: friendAction('remove', 3, (model, actor, other) =>
    model.friendships.delete(pairOf(actor, other)),
  ),

  block: {
    weight: 1,
    refusal: (_, { actor, other }) => actor === other && 'Refusal',
    perform: (fakebook, { actor, other }) => fakebook.safety.blocks.block(actor, other),
    apply(model, { actor, other }) {
      model.blocks.add(`${actor}>${other}`);
      model.part(actor, other);
    },
  },
  unblock: {
    weight: 3,
    refusal: (model, { actor, other }) =>
      !model.blocks.has(`${actor}>${other}`) && towardsOther(model, { actor, other }),
    perform: (fakebook, { actor, other }) => fakebook.safety.blocks.unblock(actor, other),
    apply: (model, { actor, other }) => model.blocks.delete(`${actor}>${other}`),
  },
  toggleMute: {
    weight: 1,
    refusal: towardsOther,
    perform: (fakebook, { actor, other, audience }) =>
      fakebook.safety.mutes.muteMember(actor, other, audience === 'me'),
    apply: (model, { actor, other, audience }) =>
      model.mutes[audience === 'me' ? 'add' : 'delete'](`${actor}>${other}`),
  },
  /** A newcomer takes the place of whoever leaves. The first member is the only admin, and so cannot. */
  deleteAccount: {
    weight: 1,
    refusal: (model, { actor }) => actor === model.members[0] && 'Forbidden',
    async perform(fakebook, { actor }, network) {
      await fakebook.accounts.deletion.leave(actor);
      await network.settle();
      return network.member('Newcomer');
    },
    apply(model, { actor }, newcomer) {
      model.erase(actor);
      model.members.push(newcomer);
    },
  },

  chooseKind: {
    weight: 4,
    refusal: (model, { actor }) => actor !== model.members[0] && 'NotFound',
    perform: (fakebook, { actor, audience }) =>
      fakebook.admin.changeSettings(actor, {
        name: 'Ours',
        signup: 'open',
        kind: audience === 'friends' ? 'community' : 'family',
      }),
    apply: (model, { audience }) => Object.assign(model, { isFamily: audience !== 'friends' }),
  },

  foundGroup: {
    weight: 1,
    refusal: () => false,
    perform: (fakebook, { audience }) =>
      fakebook.groups.create(1, { name: 'Club', privacy: PRIVACIES[audience] }),
    apply: (model, { audience }, id) =>
      model.groups.push({ id, privacy: PRIVACIES[audience], standings: new Map([[1, 'owner']]) }),
  },
  joinGroup: {
    weight: 6,
    needs: 'group',
    refusal: (model, { actor, group }) =>
      inGroup(model, { actor, group }) || (group.standings.get(actor) === 'banned' && 'Forbidden'),
    perform: (fakebook, { actor, group }) => fakebook.groups.memberships.join(actor, group.id),
    apply(model, { actor, group }) {
      const isLetIn = group.privacy === 'open' || group.standings.get(actor) === 'invited';
      if (!model.isInGroup(actor, group)) group.standings.set(actor, isLetIn ? 'member' : 'asked');
    },
  },
  leaveGroup: {
    weight: 2,
    needs: 'group',
    refusal: (model, choice) => inGroup(model, choice) || (choice.actor === 1 && 'Forbidden'),
    perform: (fakebook, { actor, group }) => fakebook.groups.memberships.leave(actor, group.id),
    apply: (_, { actor, group }) => group.standings.get(actor) === 'banned' || group.standings.delete(actor),
  },
  invite: ownerAction(
    'invite',
    4,
    (was) => (was === 'asked' ? 'member' : (was ?? 'invited')),
    (was) => was === 'banned' && 'Refusal',
  ),
  removeFromGroup: ownerAction('remove', 1, () => undefined),
  ban: ownerAction('ban', 1, () => 'banned'),
  postInGroup: {
    weight: 6,
    needs: 'group',
    refusal: (model, { actor, group }) =>
      inGroup(model, { actor, group }) || (!model.isInGroup(actor, group) && 'Forbidden'),
    perform: (fakebook, { actor, text, group }) => fakebook.posts.publish(actor, { text, groupId: group.id }),
    apply: (model, choice, { id }) => addPost(model, choice, choice.actor, id),
  },

  post: {
    weight: 5,
    refusal: () => false,
    perform: (fakebook, { actor, text, audience }) => fakebook.posts.publish(actor, { text, audience }),
    apply: (model, choice, { id }) => addPost(model, choice, choice.actor, id),
  },
  postOnWall: {
    weight: 4,
    refusal: (model, { actor, other, audience }) =>
      model.canSeeMember(actor, other) ? onWall(model, actor, other, audience) : 'NotFound',
    perform: (fakebook, { actor, other, text, audience }) =>
      fakebook.posts.publish(actor, { text, audience, wallId: other }),
    apply: (model, choice, { id }) => addPost(model, choice, choice.other, id),
  },
  startAlbum: {
    weight: 2,
    refusal: () => false,
    perform: (fakebook, { actor, text, audience }) =>
      fakebook.posts.publish(actor, { text, audience, albumTitle: 'Trip' }),
    apply: (model, choice, { id }) => addPost(model, choice, choice.actor, id, { isAlbum: true }),
  },
  startAlbumInGroup: {
    weight: 2,
    needs: 'group',
    refusal: (model, choice) => actions.postInGroup.refusal(model, choice),
    perform: (fakebook, { actor, text, group }) =>
      fakebook.posts.publish(actor, { text, groupId: group.id, albumTitle: 'Trip' }),
    apply: (model, choice, { id }) => addPost(model, choice, choice.actor, id, { isAlbum: true }),
  },
  addToAlbum: {
    weight: 5,
    needs: 'album',
    refusal: onPost,
    perform: async (fakebook, { actor, text, post }) =>
      fakebook.posts.publish(actor, { text, albumId: post.id, photos: [await photoUpload()] }),
    apply(model, { actor, text, post: album }, { id }) {
      const { audience, group } = album;
      const owner = audience === 'friends' ? album.owner : actor;
      addPost(model, { actor, text, audience, group }, owner, id, { album, hasPhotos: true });
    },
  },
  deleteAlbum: {
    weight: 1,
    needs: 'album',
    refusal: (_, { post }) => Boolean(post.deleted && !post.isTrashed) && 'NotFound',
    perform: (fakebook, { post }) => fakebook.posts.delete(post.author, post.id),
    apply: (model, { post }) => model.deletePost(post),
  },
  ...announcementActions,
  ...eventActions,
  ...historyActions,
  startPoll: {
    weight: 2,
    refusal: () => false,
    perform: (fakebook, { actor, text, audience }) =>
      fakebook.posts.publish(actor, { text, audience, poll: { options: ['Yes', 'No'] } }),
    apply: (model, choice, { id }) => addPost(model, choice, choice.actor, id, { votes: new Map() }),
  },
  vote: {
    weight: 4,
    needs: 'poll',
    refusal: onPost,
    perform: (fakebook, { actor, other, post }) => fakebook.posts.polls.vote(actor, post.id, other % 2),
    apply: (_, { actor, other, post }) => post.votes.set(actor, other % 2),
  },
  changeQuestion: {
    weight: 1,
    needs: 'poll',
    refusal: (_, { post }) => Boolean(post.deleted) && 'NotFound',
    perform: (fakebook, { post, text }) => fakebook.posts.edit(post.author, post.id, { text }),
    apply: (_, { post, text }) => Object.assign(post, { text, votes: new Map() }),
  },
  editPost: {
    weight: 6,
    needs: 'post',
    refusal: (model, { actor, post, audience }) =>
      onReadablePost(model, { actor, post }) ||
      (actor === post.author ? onWall(model, actor, post.owner, audience) : 'Forbidden') ||
      (hasFixedAudience(post) &&
        audience !== post.audience &&
        (audience === 'me' || post.audience === 'members') &&
        'Refusal'),
    perform: (fakebook, { actor, post, text, audience }) =>
      fakebook.posts.edit(actor, post.id, { text, audience }),
    apply: (_, { post, text, audience }) =>
      Object.assign(post, {
        text,
        audience: hasFixedAudience(post) ? post.audience : audience,
        isAnnounced: post.isAnnounced && (hasFixedAudience(post) || audience === post.audience),
        votes: post.votes && new Map(),
        formerPlace: undefined,
      }),
  },
  deletePost: {
    weight: 2,
    needs: 'post',
    refusal: (model, { actor, post }) =>
      ((post.deleted && !post.isTrashed) || actor !== post.author) &&
      (onReadablePost(model, { actor, post }) || (!model.keepersOf(post).includes(actor) && 'Forbidden')),
    perform: (fakebook, { actor, post }) => fakebook.posts.delete(actor, post.id),
    apply: (model, { post }) => model.deletePost(post),
  },

  react: {
    weight: 6,
    needs: 'post',
    refusal: onPost,
    perform: (fakebook, { actor, post, reaction }) => fakebook.posts.reactions.like(actor, post.id, reaction),
    apply: (_, { actor, post, reaction }) => post.reactions.set(actor, reaction),
  },
  unlike: {
    weight: 3,
    needs: 'post',
    refusal: onPost,
    perform: (fakebook, { actor, post }) => fakebook.posts.reactions.unlike(actor, post.id),
    apply: (_, { actor, post }) => post.reactions.delete(actor),
  },

  comment: {
    weight: 6,
    needs: 'post',
    refusal: onPost,
    perform: async (fakebook, { actor, post, text, audience }) =>
      fakebook.comments.add(actor, post.id, {
        text,
        attachments: audience === 'me' ? [await fileUpload(text)] : [],
      }),
    apply: (_, choice, comment) => addComment(choice, comment),
  },
  reply: {
    weight: 4,
    needs: 'comment',
    refusal: onComment,
    perform: (fakebook, { actor, post, comment, text }) =>
      fakebook.comments.add(actor, post.id, { text, parentId: comment.id }),
    apply: (_, choice, reply) => addComment(choice, reply, choice.comment.parent ?? choice.comment),
  },
  editComment: {
    weight: 2,
    needs: 'comment',
    refusal: (model, choice) =>
      onReadableComment(model, choice) ||
      (choice.actor !== choice.comment.author && 'Forbidden') ||
      onPost(model, choice),
    perform: (fakebook, { actor, post, comment, text }) =>
      fakebook.comments.edit(actor, post.id, comment.id, text),
    apply: (_, { comment, text }) => Object.assign(comment, { text }),
  },
  deleteComment: {
    weight: 3,
    needs: 'comment',
    refusal: (model, { actor, post, comment }) =>
      onReadableComment(model, { actor, post, comment }) ||
      (![comment.author, ...model.keepersOf(post)].includes(actor) && 'Forbidden'),
    perform: (fakebook, { actor, post, comment }) => fakebook.comments.delete(actor, post.id, comment.id),
    apply(_, { post, comment }) {
      comment.deleted = true;
      for (const reply of post.comments) if (reply.parent === comment) reply.parent = undefined;
    },
  },
  toggleCommentLike: {
    weight: 3,
    needs: 'comment',
    refusal: onComment,
    perform: (fakebook, { actor, post, comment }) =>
      fakebook.posts.reactions.setOnComment(actor, post.id, comment.id, !comment.likers.has(actor)),
    apply: (_, { actor, comment }) => comment.likers.delete(actor) || comment.likers.add(actor),
  },

  ...messageActions,
  readMessages: {
    weight: 2,
    refusal: () => false,
    async perform({ messages }, { actor, other }) {
      const { inbox } = messages;
      const id = await inbox.directWith(actor, other);
      if (id) await messages.markSeen(actor, id, (await inbox.get(actor, id)).lastNumber);
    },
    apply: (model, choice) => model.canSeeMember(choice.actor, choice.other) && markSeen(model, choice),
  },

  /** Reading builds the feed's cache, which later steps must then keep right. */
  readFeed: {
    weight: 6,
    refusal: () => false,
    perform: (fakebook, { actor }) => fakebook.feeds.news(actor),
    apply() {},
  },
};
