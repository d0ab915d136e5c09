import { Router } from 'express';
import type { Fakebook } from '../../fakebook/fakebook.ts';
import { answerWithCard } from '../render/card.ts';
import { fields, postId, wholeNumber } from '../request/input.ts';
import { viewerOf } from '../request/viewer.ts';

const voteForm = fields({ option: wholeNumber, askedAt: wholeNumber.optional() });

export function pollRoutes(fakebook: Fakebook): Router {
  const { polls, reader } = fakebook.posts;
  const router = Router();

  for (const action of ['vote', 'unvote']) {
    router.post(`/posts/:post/${action}`, async (req, res) => {
      const { option, askedAt } = voteForm(req.body);
      await polls.vote(viewerOf(req), postId(req), option, action === 'vote', askedAt);
      await answerWithCard(reader, req, res);
    });
  }

  return router;
}
