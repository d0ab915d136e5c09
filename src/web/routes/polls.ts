import type { Fakebook } from '../../fakebook/fakebook.ts';
import { answerWithCard } from '../render/card.ts';
import { fields, postId, wholeNumber } from '../request/input.ts';
import { viewerOf } from '../request/viewer.ts';
import type { Router } from '../router.ts';

const voteForm = fields({ option: wholeNumber, askedAt: wholeNumber.optional() });

export function pollRoutes(router: Router, { posts }: Fakebook): void {
  for (const action of ['vote', 'unvote']) {
    router.post(`/posts/:post/${action}`, async (req, res) => {
      const { option, askedAt } = voteForm(req.body);
      await posts.polls.vote(viewerOf(req), postId(req), option, action === 'vote', askedAt);
      await answerWithCard(posts.reader, req, res);
    });
  }
}
