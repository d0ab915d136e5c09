import { expect, test } from 'vitest';
import { media, read, TIME } from '../../../support/meta.ts';

const FOLDER = 'your_instagram_activity/content';

test('posts, reels and stories arrive with their captions and times, and no metadata', async () => {
  const media_metadata = { photo_metadata: { exif_data: [{ latitude: 56.125, upload_ip: '192.0.2.1' }] } };
  const { posts, skipped } = await read({
    [`${FOLDER}/posts_1.json`]: [
      { media: [media('a.jpg', { title: 'Café 🐟', media_metadata })] },
      { title: 'Two', creation_timestamp: TIME + 1, media: [media('b.webp', { title: '' }), media('c.mp4')] },
    ],
    [`${FOLDER}/reels.json`]: { ig_reels_media: [{ media: [media('d.mp4', { title: 'Reel' })] }] },
    [`${FOLDER}/stories.json`]: { ig_stories: [media('e.heic', { title: 'Story' })] },
  });
  expect(posts).toMatchObject([
    { text: 'Café 🐟', at: TIME * 1000, files: ['a.jpg'] },
    { text: 'Two', at: (TIME + 1) * 1000, attachments: [{ kind: 'photo' }, { kind: 'video' }] },
    { text: 'Reel', files: ['d.mp4'] },
    { text: 'Story', files: ['e.heic'] },
  ]);
  expect(new Set(posts.map(({ key }) => key)).size).toBe(4);
  expect(JSON.stringify(posts)).not.toMatch(/56\.125|192\.0/);
  expect(skipped).toEqual({});
});

test('an archived post is the same post, now private, and a deleted one is left out', async () => {
  const post = { media: [media('a.jpg')] };
  const [shown] = (await read({ 'content/posts_1.json': post })).posts;
  const { posts, skipped } = await read({
    [`${FOLDER}/archived_posts.json`]: { ig_archived_post_media: [post] },
    [`${FOLDER}/recently_deleted_content.json`]: { ig_recently_deleted_media: [{ media: [media('b.jpg')] }] },
  });
  expect(posts).toMatchObject([{ key: shown.key, widest: 'me' }]);
  expect(skipped).toEqual({ deleted: 1 });
});

test('the member’s own messages are known by the name on their Instagram profile', async () => {
  const { messages } = await read({
    'personal_information/personal_information.json': {
      profile_user: [{ string_map_data: { Name: { value: 'ada ✨' } } }],
    },
    'your_instagram_activity/messages/inbox/bo_1234567/message_1.json': {
      messages: ['ada ✨', 'Bo'].map((sender_name) => ({ sender_name, timestamp_ms: TIME, content: 'Hi' })),
    },
  });
  expect(messages.map(({ isMine }) => isMine)).toEqual([false, true]);
});
