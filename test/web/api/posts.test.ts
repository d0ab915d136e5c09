import { expect, test } from 'vitest';
import { limits } from '../../../src/fakebook/model/limits.ts';
import { apiFor } from '../../support/api.ts';
import { samplePhoto } from '../../support/images.ts';
import { openSite } from '../../support/site.ts';

const photo = () => samplePhoto({ width: 60, height: 40 });
const textsOf = (items) => items.map(({ text }) => text);

async function twoFriends() {
  const site = await openSite();
  const [ada, ben] = await site.friends('Ada', 'Ben');
  return { site, ada, ben, adas: await apiFor(site, ada), bens: await apiFor(site, ben) };
}

test('a post is published, listed, edited, and deleted to the trash or for good', async () => {
  const { ada, ben, adas, bens } = await twoFriends();
  const { status, body } = await adas.post('/posts', { text: 'Picnic, @Ben?', audience: 'members' });
  const path = `/posts/${body.id}`;
  expect(status).toBe(201);
  expect(body).toMatchObject({ author: { name: 'Ada' }, mentions: [{ id: String(ben.id), name: 'Ben' }] });
  expect((await ben.opens(path)).words).toContain('Picnic');
  for (const list of ['/posts', `/members/${ada.id}/posts`])
    expect(textsOf(await bens.all(list))).toEqual(['Picnic, @Ben?']);

  const edited = await adas.patch(path, { audience: 'me' });
  expect(edited.body).toMatchObject({ text: 'Picnic, @Ben?', audience: 'me' });
  expect((await bens.get(path)).body).toEqual((await bens.get('/posts/999')).body);

  await adas.delete(`${path}?forGood=false`);
  expect((await adas.get(path)).status).toBe(404);
  expect((await ada.opens('/trash')).words).toContain('Picnic');
  await adas.delete(`${path}?forGood=true`);
  expect((await ada.opens('/trash')).words).not.toContain('Picnic');
});

test('a timed post waits among its author’s scheduled ones', async () => {
  const { adas, bens } = await twoFriends();
  const year = new Date().getFullYear() + 2;
  const { body } = await adas.post('/posts', { text: 'Later', publishAt: `${year}-01-01T10:00:00+02:00` });
  expect(await adas.all('/me/scheduled')).toMatchObject([{ publishedAt: `${year}-01-01T08:00:00.000Z` }]);
  expect((await bens.get(`/posts/${body.id}`)).status).toBe(404);
});

test('multipart carries attachments and a poll, and leaves text that looks like JSON alone', async () => {
  const { adas, bens } = await twoFriends();
  const files = [
    ['cake.jpg', await photo()],
    ['recipe.txt', 'Eggs'],
  ];
  const poll = { options: ['Yes', 'No'] };
  const { body } = await adas.upload('/posts', files, {
    text: '42',
    alt: 'A cake',
    poll,
    isAnnouncement: false,
  });
  const path = `/posts/${body.id}`;
  expect(body.text).toBe('42');
  expect(body.attachments).toMatchObject([
    { kind: 'photo', alt: 'A cake', width: 60, url: expect.stringMatching(/^\/api\/v1\//) },
    { kind: 'file', name: 'recipe.txt', bytes: 4 },
  ]);
  expect(JSON.stringify(body)).not.toContain('cake.jpg');

  expect((await bens.put(`${path}/votes/1`)).body.poll.options[1]).toEqual({
    text: 'No',
    voteCount: 1,
    isMine: true,
  });
  expect((await bens.put(`${path}/votes/5`)).body).toMatchObject({ code: 'bad-field', field: 'option' });
  expect((await bens.delete(`${path}/votes/1`)).body.poll.voterCount).toBe(0);

  const [cake, recipe] = body.attachments;
  const edited = await adas.patch(path, { alts: { [cake.id]: 'A tart' }, removeAttachments: [recipe.id] });
  expect(edited.body.attachments).toMatchObject([{ alt: 'A tart' }]);
});

test('comments and replies page back to the first, and each can be read, edited and deleted', async () => {
  const { ada, adas, bens } = await twoFriends();
  const path = `/posts/${await ada.posts('Picnic')}/comments`;
  const texts = Array.from({ length: 22 }, (_, index) => `Number ${index}`);
  for (const text of texts) await bens.post(path, { text });
  const comments = await adas.all(path);
  const parentId = comments.at(-1).id;
  for (const text of texts) await adas.post(path, { text, parentId });
  const replies = await bens.all(`${path}/${parentId}/replies`);
  expect([textsOf(comments), textsOf(replies)]).toEqual([texts.toReversed(), texts.toReversed()]);
  expect((await adas.all(path)).at(-1).replyCount).toBe(22);

  const oldest = `${path}/${replies.at(-1).id}`;
  expect((await adas.patch(oldest, { text: 'Changed' })).body).toMatchObject({ text: 'Changed', parentId });
  expect(await adas.all(`${oldest}/replies`)).toEqual([]);
  await adas.delete(oldest);
  expect((await bens.get(oldest)).status).toBe(404);
  expect((await bens.upload(path, [['a.jpg', await photo()]])).body.attachments).toHaveLength(1);
});

test('reactions and likes are set, listed and taken back', async () => {
  const { ada, adas, bens } = await twoFriends();
  const id = await ada.posts('Picnic');
  const like = `/posts/${id}/comments/${await ada.comments(id, 'Bring hats')}/like`;
  const loved = await bens.put(`/posts/${id}/reaction`, { reaction: 'love' });
  expect(loved.body).toMatchObject({ myReaction: 'love', reactionCount: 1, commentCount: 1 });
  expect(await adas.all(`/posts/${id}/reactions`)).toMatchObject([
    { member: { name: 'Ben' }, reaction: 'love' },
  ]);
  expect((await bens.delete(`/posts/${id}/reaction`)).body.reactionCount).toBe(0);
  expect((await bens.put(like)).body).toMatchObject({ isLiked: true, likeCount: 1 });
  expect((await bens.delete(like)).body).toMatchObject({ isLiked: false, likeCount: 0 });
});

test('an album takes more photos than a post, and lists everyone’s', async () => {
  const { adas, bens } = await twoFriends();
  const many = Array(limits.photos + 1).fill(['a.jpg', await photo()]);
  expect((await adas.upload('/posts', many)).body.code).toBe('too-many-attachments');
  const { id } = (await adas.upload('/albums', many, { title: 'Trip' })).body;
  await bens.upload(`/albums/${id}/photos`, many.slice(0, 1), { alt: 'The lake' });

  expect(await bens.all('/albums')).toMatchObject([{ id, album: { title: 'Trip' } }]);
  const photos = await adas.all(`/albums/${id}/photos`);
  expect(photos).toHaveLength(many.length + 1);
  expect(photos).toContainEqual(
    expect.objectContaining({ alt: 'The lake', author: expect.objectContaining({ name: 'Ben' }) }),
  );
});

test('changing part of one’s profile keeps the rest', async () => {
  const { adas } = await twoFriends();
  await adas.patch('/me', { surname: 'Okafor', about: 'Baker' });
  expect((await adas.patch('/me', { firstName: 'Adaeze' })).body).toMatchObject({
    name: 'Adaeze Okafor',
    about: 'Baker',
  });
  expect((await adas.patch('/me', { firstName: ' ' })).body).toMatchObject({
    code: 'blank-name',
    field: 'firstName',
  });
});
