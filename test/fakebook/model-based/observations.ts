import { expect } from 'vitest';
import type { Fakebook } from '../../../src/fakebook/fakebook.ts';
import { everyPage } from '../../support/fakebook.ts';
import { announcementSight, isAnnounced } from './announcements.ts';
import { eventsSight } from './events.ts';
import { historySight } from './history.ts';
import type { Model } from './model.ts';

/** One thing that a member can look at: as the network shows it, and as the model says it should. */
interface Sight {
  actual(fakebook: Fakebook, viewer: number, model: Model): Promise<unknown>;
  expected(model: Model, viewer: number): unknown;
}

const ids = (items) => items.map(({ id }) => id).sort((a, b) => a - b);
const each = (items, read) => Promise.all(items.map(read));
const WHOLE_THREAD = { comments: 1000, replies: 1000 };

/** Posts of one millisecond have no set order, so the order is checked by time and the content by id. */
async function timeline(read) {
  const posts = await everyPage(read);
  const times = posts.map(({ publishedAt }) => publishedAt);
  expect(times).toEqual(times.toSorted((a, b) => b - a));
  return ids(posts);
}

const actualThread = (thread) =>
  thread.items.map(({ id, text, likeCount, liked, replies }) => ({
    id,
    text,
    likeCount,
    liked,
    replies: actualThread(replies),
  }));

const expectedThread = (model, viewer, post, parent?) =>
  post.comments
    .filter((comment) => comment.parent === parent && model.canReadComment(viewer, post, comment))
    .map((comment) => ({
      id: comment.id,
      text: comment.text,
      likeCount: comment.likers.size,
      liked: comment.likers.has(viewer),
      replies: expectedThread(model, viewer, post, comment),
    }));

const commentsWithFiles = (model) =>
  model.posts.flatMap((post) => post.comments.flatMap((comment) => (comment.file ? { post, comment } : [])));

const unreadFrom = (model, viewer, other) =>
  model.messagesBetween(viewer, other).filter(({ to, seen, deleted }) => to === viewer && !seen && !deleted)
    .length;

export const sights: Record<string, Sight> = {
  histories: historySight,
  feed: {
    actual: (fakebook, viewer) => timeline((cursor) => fakebook.feeds.news(viewer, cursor)),
    expected: (model, viewer) =>
      ids(
        model
          .postsSeenBy(viewer)
          .filter(
            ({ author, group, audience }) =>
              author === viewer ||
              ((group || model.areFriends(viewer, author) || (model.isFamily && audience === 'members')) &&
                !model.hasMuted(viewer, author)),
          ),
      ),
  },

  trash: {
    actual: async ({ posts }, viewer) => ids(await everyPage((cursor) => posts.trash.list(viewer, cursor))),
    expected: (model, viewer) => ids(model.posts.filter((post) => post.isTrashed && post.author === viewer)),
  },

  everyone: {
    actual: (fakebook, viewer) => timeline((cursor) => fakebook.feeds.everyone(viewer, cursor)),
    expected: (model, viewer) =>
      ids(
        model
          .postsSeenBy(viewer)
          .filter(({ author, audience }) => audience === 'members' && !model.hasMuted(viewer, author)),
      ),
  },

  members: {
    actual: async ({ profiles }, viewer) => ({
      listed: ids((await profiles.members(viewer)).items),
      contacts: ids(await profiles.contacts(viewer)),
    }),
    expected: (model, viewer) => ({
      listed: model.membersSeenBy(viewer),
      contacts: model.isFamily
        ? model.membersSeenBy(viewer).filter((id) => id !== viewer)
        : model.friendsOf(viewer),
    }),
  },

  photos: {
    actual: async ({ posts: { collections } }, viewer) => ({
      posts: await timeline((cursor) => collections.photos(viewer, cursor)),
      hasYears: (await collections.photoYears(viewer, 'UTC')).length > 0,
    }),
    expected(model, viewer) {
      const posts = ids(model.postsSeenBy(viewer).filter(({ hasPhotos }) => hasPhotos));
      return { posts, hasYears: posts.length > 0 };
    },
  },

  walls: {
    actual: (fakebook, viewer, model) =>
      each(model.membersSeenBy(viewer), (owner) =>
        timeline((cursor) => fakebook.feeds.wall(viewer, owner, cursor)),
      ),
    expected: (model, viewer) =>
      model
        .membersSeenBy(viewer)
        .map((owner) => ids(model.postsSeenBy(viewer).filter((post) => post.owner === owner && !post.group))),
  },

  groups: {
    actual: ({ groups }, viewer, model) =>
      each(model.groups, async ({ id }) => ({
        standing: await groups.reader.get(viewer, id).then(
          ({ standing }) => standing,
          ({ name }) => name,
        ),
        posts: await timeline((cursor) => groups.reader.posts(viewer, id, 'posts', cursor)),
      })),
    expected: (model, viewer) =>
      model.groups.map((group) => ({
        standing: model.canSeeGroup(viewer, group) ? group.standings.get(viewer) : 'NotFound',
        posts: ids(model.postsReadBy(viewer).filter((post) => post.group === group)),
      })),
  },

  search: {
    actual: (fakebook, viewer) => timeline((cursor) => fakebook.search.posts.find(viewer, 'post', cursor)),
    expected: (model, viewer) => ids(model.postsReadBy(viewer).filter(({ text }) => text.startsWith('post'))),
  },

  'files of comments': {
    actual: ({ photos }, viewer, model) =>
      each(commentsWithFiles(model), ({ post, comment }) =>
        photos
          .shared(viewer, { kind: 'comment', id: post.id }, comment.file, 'file')
          .then(async (copy) => (await copy.size()) > 0)
          .catch(({ name }) => name),
      ),
    expected: (model, viewer) =>
      commentsWithFiles(model).map(
        ({ post, comment }) => Boolean(model.canReadComment(viewer, post, comment)) || 'NotFound',
      ),
  },

  'comments found': {
    actual: async ({ search }, viewer) =>
      ids(await everyPage((cursor) => search.comments.find(viewer, 'comment', cursor))),
    expected: (model, viewer) =>
      ids(
        model.posts.flatMap((post) =>
          post.comments.filter(
            (comment) => comment.text.startsWith('comment') && model.canReadComment(viewer, post, comment),
          ),
        ),
      ),
  },

  /** With a filter that lets all pass, search must agree with the conversations, which the model judges below. */
  'messages found': {
    async actual({ search, messages: { inbox } }, viewer) {
      const found = await everyPage((cursor) => search.messages.find(viewer, '', cursor, { since: 0 }));
      const read = await each((await inbox.list(viewer)).items, ({ id }) =>
        inbox.get(viewer, id, undefined, 1000),
      );
      const texts = (messages) => messages.flatMap(({ text }) => text || []).sort();
      expect(texts(found)).toEqual(texts(read.flatMap(({ messages }) => messages)));
    },
    expected: () => undefined,
  },

  posts: {
    async actual(fakebook, viewer, model) {
      const posts = await fakebook.posts.reader.getEach(viewer, ids(model.posts), WHOLE_THREAD);
      return posts.filter(Boolean).map((post) => ({
        id: post.id,
        text: post.text,
        audience: post.audience,
        albumId: post.albumId,
        albumTitle: post.albumTitle,
        votes: post.poll?.results.map(({ count }) => count),
        likeCount: post.likeCount,
        reactions: new Set(post.reactions),
        myReaction: post.myReaction,
        commentCount: post.comments.count,
        thread: actualThread(post.comments),
      }));
    },
    expected: (model, viewer) =>
      model.postsReadBy(viewer).map((post) => ({
        id: post.id,
        text: post.text,
        audience: post.audience,
        albumTitle: model.postsSeenBy(viewer).includes(post.album) ? 'Trip' : undefined,
        albumId: model.canSeeMember(viewer, post.album?.author) ? post.album.id : undefined,
        votes:
          post.votes &&
          [0, 1].map((option) => [...post.votes.values()].filter((one) => one === option).length),
        likeCount: post.reactions.size,
        reactions: new Set(post.reactions.values()),
        myReaction: post.reactions.get(viewer),
        commentCount: post.comments.filter(({ deleted }) => !deleted).length,
        thread: expectedThread(model, viewer, post),
      })),
  },

  announcements: announcementSight,
  events: eventsSight,

  friends: {
    actual: ({ profiles }, viewer, model) =>
      each(model.membersSeenBy(viewer), async (id) => {
        const { friends, mutualFriends } = await profiles.get(viewer, id);
        const listed = ids((await profiles.friends(viewer, id)).items);
        return { listed, count: friends.count, mutual: ids(mutualFriends.some) };
      }),
    expected: (model, viewer) =>
      model.membersSeenBy(viewer).map((id) => ({
        listed: model.friendsOf(id).filter((friend) => model.canSeeMember(viewer, friend)),
        count: model.friendsOf(id).length,
        mutual: model.friendsOf(id).filter((friend) => id !== viewer && model.areFriends(viewer, friend)),
      })),
  },

  requests: {
    actual: (fakebook, viewer) =>
      each(['received', 'sent'], async (way) => ids((await fakebook.profiles.requests(viewer, way)).items)),
    expected: (model, viewer) => [
      model.members.filter((other) => model.hasAsked(other, viewer)),
      model.members.filter((other) => model.hasAsked(viewer, other)),
    ],
  },

  conversations: {
    actual: async ({ messages: { inbox } }, viewer) =>
      new Set(
        await each((await inbox.list(viewer)).items, async ({ id }) => {
          const { others, unread, messages } = await inbox.get(viewer, id, undefined, 1000);
          const texts = messages.map(({ text, quote, reactions }) => ({
            text,
            quote: quote?.text,
            reactions: new Map(reactions.map(({ person, reaction }) => [person.id, reaction])),
          }));
          return [others[0]?.id, { unread, texts }];
        }),
      ),
    expected: (model, viewer) =>
      new Set(
        [...model.membersSeenBy(viewer), ...model.gone].flatMap((other) => {
          const texts = model.messagesBetween(viewer, other).map(({ text, quoted, reactions }) => ({
            text,
            quote: model.messages.includes(quoted) && !quoted.deleted ? quoted.text : undefined,
            reactions: new Map([...reactions].filter(([member]) => !model.gone.has(member))),
          }));
          return texts.length > 0
            ? [
                [
                  model.gone.has(other) ? undefined : other,
                  { unread: unreadFrom(model, viewer, other), texts },
                ],
              ]
            : [];
        }),
      ),
  },

  badges: {
    async actual(fakebook, viewer) {
      const { requests, messages } = await fakebook.accounts.sessions.badges(viewer);
      return { requests, messages };
    },
    expected: (model, viewer) => ({
      requests: model.members.filter((other) => model.hasAsked(other, viewer)).length,
      messages: model.membersSeenBy(viewer).filter((other) => unreadFrom(model, viewer, other) > 0).length,
    }),
  },

  /** Which are due depends on when jobs ran, so the model only says which must not be there. */
  'unfounded notifications': {
    async actual(fakebook, viewer, model) {
      const isFounded = ({ kind, postId, commentId, groupId }, actor) => {
        const standings = model.groups.find(({ id }) => id === groupId)?.standings;
        if (kind === 'groupInvite') return standings.get(viewer) === 'invited';
        if (kind === 'groupRequest') return standings.get(actor) === 'asked';
        if (kind === 'groupJoined') return standings.get(viewer) === 'member';
        if (kind === 'request') return model.hasAsked(actor, viewer);
        if (kind === 'accepted') return model.areFriends(actor, viewer);
        if (kind.startsWith('event'))
          return model.posts
            .find(({ id }) => id === postId)
            .guests.has(['eventInvite', 'eventMessage'].includes(kind) ? viewer : actor);
        const post = model.postsSeenBy(viewer).find(({ id }) => id === postId);
        if (!post || actor === viewer) return false;
        const comments = post.comments.filter(({ deleted }) => !deleted);
        if (['wall', 'album', 'groupPost', 'pollChanged'].includes(kind)) return post.author === actor;
        if (kind === 'announcement') return post.author === actor && isAnnounced(post);
        if (kind === 'like') return post.reactions.has(actor);
        if (kind === 'commentLike')
          return comments.some(({ id, likers }) => id === commentId && likers.has(actor));
        return comments.some(
          ({ author, parent }) => author === actor && (kind !== 'reply' || parent?.id === commentId),
        );
      };
      const notifications = await fakebook.notifications.list(viewer);
      return notifications.filter((topic) => topic.actors.some(({ id }) => !isFounded(topic, id)));
    },
    expected: () => [],
  },
};
