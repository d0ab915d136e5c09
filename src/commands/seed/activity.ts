import type { MemberId } from '../../fakebook/model/ids.ts';
import type { BulkLoader } from '../../fakebook/operations/bulk-loader.ts';
import { DAY } from '../../platform/time/units.ts';
import { SeededRandom } from './random.ts';
import { inventTexts } from './texts.ts';

/** How far back posts go. */
export const HISTORY_MS = 365 * DAY;

const POSTS_AT_A_TIME = 1000;

export interface Author {
  id: MemberId;
  friends: MemberId[];
}

/** A post, and what its author's friends made of it. */
function inventStory(author: Author, random: SeededRandom, now: number) {
  const { text, comments } = inventTexts(random);
  const publishedAt = now - random.below(HISTORY_MS);
  const soonAfter = () => publishedAt + random.below(Math.min(DAY, now - publishedAt));
  const likers = random.some(author.friends, random.pick([0, 0, 0, 1, 1, 2, 3, 4, 9]));
  const remarks = random.some(comments, random.pick([0, 0, 0, 0, 0, 1, 1, 2, 4]));
  return {
    post: { authorId: author.id, text, audience: 'friends' as const, publishedAt },
    likes: likers.map((memberId) => ({ memberId, at: soonAfter() })),
    comments: remarks
      .flatMap((text) =>
        random.some(author.friends, 1).map((authorId) => ({ authorId, text, writtenAt: soonAfter() })),
      )
      .sort((a, b) => a.writtenAt - b.writtenAt),
  };
}

type Story = ReturnType<typeof inventStory>;

/** A batch at a time, so that memory does not grow with the number of posts. */
export function* inventStories(authors: Author[], postsEach: number, now: number): Iterable<Story[]> {
  let batch: Story[] = [];
  for (const author of authors) {
    const random = new SeededRandom(`posts of ${author.id}`);
    for (let made = 0; made < postsEach; made++) {
      if (batch.push(inventStory(author, random, now)) < POSTS_AT_A_TIME) continue;
      yield batch;
      batch = [];
    }
  }
  if (batch.length > 0) yield batch;
}

export async function loadStories(loader: BulkLoader, stories: Story[]): Promise<void> {
  const posts = await loader.posts(stories.map(({ post }) => post));
  const onPosts = <Item>(itemsOf: (story: Story) => Item[]) =>
    stories.flatMap((story, index) => {
      const post = posts[index];
      return post ? itemsOf(story).map((item) => ({ ...item, postId: post.id })) : [];
    });
  await loader.likes(onPosts(({ likes }) => likes));
  await loader.comments(onPosts(({ comments }) => comments));
}
