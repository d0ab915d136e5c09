import { thisDayInEarlierYears } from '../../fakebook/content/collections/on-this-day.ts';
import type { Fakebook } from '../../fakebook/fakebook.ts';
import { answerWithCard } from '../render/card.ts';
import { render } from '../render/page.ts';
import { cursorOf, postId } from '../request/input.ts';
import { viewerOf } from '../request/viewer.ts';
import type { Router } from '../router.ts';
import { viewerZone } from '../time-zone.ts';

/** Saved and scheduled posts, memories and birthdays. */
export function collectionRoutes(router: Router, { posts, profiles }: Fakebook): void {
  for (const list of ['saved', 'scheduled'] as const) {
    router.get(`/${list}`, async (req, res) => {
      render(res, 'posts/collection', {
        list,
        posts: await posts.collections[list](viewerOf(req), cursorOf(req)),
      });
    });
  }

  for (const action of ['save', 'unsave']) {
    router.post(`/posts/:post/${action}`, async (req, res) => {
      await posts.collections.save(viewerOf(req), postId(req), action === 'save');
      await answerWithCard(posts.reader, req, res);
    });
  }

  router.get('/memories', async (req, res) => {
    const items = await posts.collections.during(viewerOf(req), await thisDayInEarlierYears(viewerZone(req)));
    render(res, 'posts/collection', { list: 'memories', posts: { items } });
  });

  router.get('/birthdays', async (req, res) => {
    render(res, 'users/birthdays', {
      people: await profiles.birthdays.upcoming(viewerOf(req), viewerZone(req)),
    });
  });
}
