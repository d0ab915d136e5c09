import { Router } from 'express';
import type { Fakebook } from '../../fakebook/fakebook.ts';
import { fields, postId, wholeNumber } from '../input.ts';
import { viewerOf } from '../middleware/session.ts';
import { answerWithCard } from '../render/card.ts';

const voteForm = fields({ option: wholeNumber, askedAt: wholeNumber.optional() });

export function pollRoutes({ polls, reader }: Fakebook): Router {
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
