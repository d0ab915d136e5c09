import type { MemberId } from '../../fakebook/ids.ts';
import type { Loader } from '../../fakebook/loader.ts';
import { DAY } from '../../time/units.ts';
import { Dice } from './dice.ts';
import { inventTexts } from './texts.ts';

/** How far back posts go. */
export const HISTORY_MS = 365 * DAY;

const POSTS_AT_A_TIME = 1000;

export interface Author {
  id: MemberId;
  friends: MemberId[];
}

/** A post, and what its author's friends made of it. */
function inventStory(author: Author, dice: Dice, now: number) {
  const { text, comments } = inventTexts(dice);
  const publishedAt = now - dice.below(HISTORY_MS);
  const soonAfter = () => publishedAt + dice.below(Math.min(DAY, now - publishedAt));
  const likers = dice.some(author.friends, dice.pick([0, 0, 0, 1, 1, 2, 3, 4, 9]));
  const remarks = dice.some(comments, dice.pick([0, 0, 0, 0, 0, 1, 1, 2, 4]));
  return {
    post: { authorId: author.id, text, audience: 'friends' as const, publishedAt },
    likes: likers.map((memberId) => ({ memberId, at: soonAfter() })),
    comments: remarks
      .flatMap((text) =>
        dice.some(author.friends, 1).map((authorId) => ({ authorId, text, writtenAt: soonAfter() })),
      )
      .sort((a, b) => a.writtenAt - b.writtenAt),
  };
}

type Story = ReturnType<typeof inventStory>;

/** A batch at a time, so that memory does not grow with the number of posts. */
export function* inventStories(authors: Author[], postsEach: number, now: number): Iterable<Story[]> {
  let batch: Story[] = [];
  for (const author of authors) {
    const dice = new Dice(`posts of ${author.id}`);
    for (let made = 0; made < postsEach; made++) {
      if (batch.push(inventStory(author, dice, now)) < POSTS_AT_A_TIME) continue;
      yield batch;
      batch = [];
    }
  }
  if (batch.length > 0) yield batch;
}

export async function loadStories(loader: Loader, stories: Story[]): Promise<void> {
  const posts = await loader.posts(stories.map(({ post }) => post));
  const onPosts = <Item>(itemsOf: (story: Story) => Item[]) =>
    stories.flatMap((story, index) => {
      const post = posts[index];
      return post ? itemsOf(story).map((item) => ({ ...item, postId: post.id })) : [];
    });
  await loader.likes(onPosts(({ likes }) => likes));
  await loader.comments(onPosts(({ comments }) => comments));
}
