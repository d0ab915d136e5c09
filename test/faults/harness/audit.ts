import type { Fakebook } from '../../../src/fakebook/fakebook.ts';
import type { MemberId, PostId } from '../../../src/fakebook/model/ids.ts';
import { loadPost } from '../../../src/fakebook/storage/records/posts.ts';
import { everyPage } from '../../support/fakebook.ts';
import type { Crowd, Write } from './crowd.ts';

const ALL = 5000;

const nameOf = ({ kind, by, target, text }: Write) =>
  kind === 'like' ? `like of ${target} by ${by}` : `${text} to ${target ?? 'friends'}`;

/** From the records, so that a post which no index lists is found too. */
async function storedPosts(fakebook: Fakebook) {
  const { store } = fakebook.system;
  const last = Number(await store.redis.get(store.keys.nextPostId));
  const ids = Array.from({ length: last }, (_, index) => (index + 1) as PostId);
  return (await Promise.all(ids.map((id) => loadPost(store, id)))).flatMap((post) => post ?? []);
}

async function storedWrites(fakebook: Fakebook, memberIds: MemberId[]) {
  const writes: Write[] = [];
  for (const { id, authorId, text } of await storedPosts(fakebook)) {
    writes.push({ kind: 'post', by: authorId, text });
    const { comments } = await fakebook.posts.reader.get(authorId, id, { comments: ALL, replies: 0 });
    for (const { author, text } of comments.items)
      writes.push({ kind: 'comment', by: author.id, target: id, text });
    for (const liker of (await fakebook.posts.reactions.likers(authorId, id)).items)
      writes.push({ kind: 'like', by: liker.id, target: id, text: '' });
  }
  for (const reader of memberIds) {
    for (const { id } of (await fakebook.messages.inbox.list(reader)).items) {
      for (const { isMine, sender, text } of (await fakebook.messages.inbox.get(reader, id, undefined, ALL))
        .messages)
        if (!isMine) writes.push({ kind: 'message', by: sender.id, target: reader, text });
    }
  }
  return writes;
}

/** Compares what a quiet network holds with what its members were told. */
export async function audit(fakebook: Fakebook, { members, acknowledged }: Crowd) {
  const memberIds = members.map(({ id }) => id);
  const stored = (await storedWrites(fakebook, memberIds)).map(nameOf);
  const postIds = (await storedPosts(fakebook)).map(({ id }) => id);
  const staleFeeds: MemberId[] = [];
  for (const id of memberIds) {
    const feed = await everyPage((cursor) => fakebook.feeds.news(id, cursor));
    const held = feed.map((post) => post.id).sort((a, b) => a - b);
    if (held.join() !== postIds.join()) staleFeeds.push(id);
  }
  const failedJobs = await fakebook.system.tasks.queue.getFailed();
  return {
    lost: acknowledged.map(nameOf).filter((name) => !stored.includes(name)),
    doubled: stored.filter((name, index) => stored.indexOf(name) !== index),
    staleFeeds,
    findings: [...(await fakebook.check()), ...failedJobs.map((job) => `${job.name}: ${job.failedReason}`)],
  };
}
