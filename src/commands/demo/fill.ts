import type { Fakebook } from '../../fakebook/fakebook.ts';
import type { MemberId } from '../../fakebook/model/ids.ts';
import { HOUR, MINUTE } from '../../platform/time/units.ts';
import { addClub } from './club.ts';
import { drawings, portrait } from './drawings.ts';
import { withUploads } from './pictures.ts';
import {
  cast,
  conversation,
  DEMO_LOGIN,
  friendships,
  type Neighbour,
  portraits,
  posts,
  type StoryPost,
} from './story.ts';

type Ids = Record<Neighbour, MemberId>;

const HOUSE_RULES = `Welcome, neighbour! This is where our street shares its news.

Be kind, ask before you post a picture of someone else’s child, and bring back what you borrow.`;

function entriesOf<Value>(record: Partial<Record<Neighbour, Value>> = {}): [Neighbour, Value][] {
  return Object.entries(record) as [Neighbour, Value][];
}

async function addNeighbours(fakebook: Fakebook): Promise<Ids> {
  const { accounts } = fakebook;
  const { loader } = fakebook.system;
  const passwordHash = await loader.passwords.hash(DEMO_LOGIN.password);
  const joinedAt = Date.now() - 200 * HOUR;
  const ids: Partial<Ids> = {};
  for (const [key, profile] of entriesOf(cast)) {
    const { name, surname } = profile;
    const login = key === 'samira' ? { email: '', username: key } : { email: `${key}@example.com` };
    const [id] = await loader.accounts([{ name, surname, ...login, passwordHash, joinedAt }]);
    if (id) await accounts.updateProfile(id, profile);
    ids[key] = id;
  }
  return ids as Ids;
}

async function addPictures(fakebook: Fakebook, ids: Ids): Promise<void> {
  const set = (who: Neighbour, which: 'picture' | 'cover', svg: string) =>
    withUploads(fakebook, [{ svg }], ([upload]) => fakebook.photos.setOnProfile(ids[who], which, upload));
  for (const [who, looks] of entriesOf(portraits)) await set(who, 'picture', portrait(looks));
  await set('ada', 'cover', drawings.lane);
}

async function addPost(fakebook: Fakebook, ids: Ids, story: StoryPost): Promise<void> {
  const { loader } = fakebook.system;
  const { by, text, audience = 'friends', wall, comments = [] } = story;
  const at = Date.now() - story.hoursAgo * HOUR;
  const draft = { authorId: ids[by], text, audience, wallId: wall && ids[wall], publishedAt: at };
  const pictures = (story.photos ?? []).map(([drawing, alt]) => ({ svg: drawings[drawing], alt }));
  const { id: postId } = await withUploads(fakebook, pictures, (uploads) =>
    loader.postWithPhotos(draft, uploads),
  );
  await loader.likes(
    entriesOf(story.likes).map(([who, reaction]) => ({ postId, memberId: ids[who], at, reaction })),
  );
  await loader.comments(
    comments.map(([who, text], index) => ({
      postId,
      authorId: ids[who],
      text,
      writtenAt: at + (index + 1) * 20 * MINUTE,
    })),
  );
}

/** The latest activity goes through the ordinary methods, not the bulk loader, so that it notifies as any member's would. */
async function addNews(fakebook: Fakebook, ids: Ids): Promise<void> {
  await fakebook.friendships.request(ids.samira, ids.ada);
  for (const [by, to, text] of conversation) await fakebook.messages.sendTo(ids[by], ids[to], { text });
  const [latest] = (await fakebook.feeds.wall(ids.ada, ids.ada)).items;
  if (!latest) return;
  for (const who of [ids.jose, ids.ming]) await fakebook.posts.reactions.like(who, latest.id, 'love');
  const comment = await fakebook.comments.add(ids.anne, latest.id, {
    text: 'I can see them from my kitchen!',
  });
  const reply = { text: '@Ada Okafor will need a ladder to pick them.', parentId: comment.id };
  await fakebook.comments.add(ids.ben, latest.id, reply);

  await fakebook.safety.reports.file(
    ids.tom,
    { kind: 'member', memberId: ids.ben },
    'He still has my spanner.',
  );
  const chat = await fakebook.messages.groupChats.start(ids.anne, {
    name: 'Street party',
    memberIds: [ids.ada, ids.ben, ids.jose],
  });
  const replyTo = await fakebook.messages.send(ids.anne, chat, { text: 'Who has a long table?' });
  const offer = await fakebook.messages.send(ids.jose, chat, {
    text: 'I have two. And I will bring the bread.',
    replyTo,
  });
  await fakebook.messages.like(ids.anne, chat, offer, 'love');
}

export async function fillDemo(fakebook: Fakebook): Promise<void> {
  const ids = await addNeighbours(fakebook);
  await fakebook.system.loader.friendships(
    entriesOf(friendships).flatMap(([who, friends]) =>
      friends.map((friend): [MemberId, MemberId] => [ids[who], ids[friend]]),
    ),
  );
  await addPictures(fakebook, ids);
  for (const post of posts) await addPost(fakebook, ids, post);
  await addClub(fakebook, ids);
  await fakebook.rebuild();
  await addNews(fakebook, ids);
  await fakebook.admin.changeSettings(ids.ada, {
    ...(await fakebook.system.network.settings()),
    welcome: HOUSE_RULES,
  });
}
