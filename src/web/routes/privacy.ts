import { Router } from 'express';
import { Refusal } from '../../fakebook/errors.ts';
import type { Fakebook } from '../../fakebook/fakebook.ts';
import { refusals } from '../../wording/refusals.ts';
import { previousPage } from '../going-back.ts';
import { checkbox, conversationId, fields, memberId, postId, text } from '../input.ts';
import { viewerOf } from '../middleware/session.ts';
import { paths } from '../paths.ts';
import { answerWithCard } from '../render/card.ts';
import { render } from '../render/page.ts';

const blockForm = fields({ tidy: checkbox });
const privacyForm = fields({ messagesFrom: text });

/** Blocking, muting, and who may write. */
export function privacyRoutes({ blocks, quiet, people, reader }: Fakebook): Router {
  const router = Router();

  router.get('/settings/privacy', async (req, res) => {
    const [blocked, muted] = await Promise.all([
      blocks.list(viewerOf(req)),
      quiet.mutedMembers(viewerOf(req)),
    ]);
    render(res, 'settings/privacy', { blocked, muted, isSaved: 'saved' in req.query });
  });

  router.post('/settings/privacy', async (req, res) => {
    await quiet.takeMessagesFrom(viewerOf(req), privacyForm(req.body).messagesFrom);
    res.redirect(303, '/settings/privacy?saved');
  });

  router.get('/users/:member/block', async (req, res) => {
    if (viewerOf(req) === memberId(req)) throw new Refusal(refusals.notYourself);
    render(res, 'safety/block', { person: await people.get(viewerOf(req), memberId(req)) });
  });

  router.post('/users/:member/block', async (req, res) => {
    await blocks.block(viewerOf(req), memberId(req), blockForm(req.body));
    res.redirect(303, '/settings/privacy');
  });

  router.post('/users/:member/unblock', async (req, res) => {
    await blocks.unblock(viewerOf(req), memberId(req));
    res.redirect(303, '/settings/privacy');
  });

  for (const action of ['mute', 'unmute']) {
    const isMuted = action === 'mute';

    router.post(`/users/:member/${action}`, async (req, res) => {
      await quiet.muteMember(viewerOf(req), memberId(req), isMuted);
      res.redirect(303, previousPage(req) ?? paths.member(memberId(req)));
    });

    router.post(`/posts/:post/${action}`, async (req, res) => {
      await quiet.muteThread(viewerOf(req), postId(req), isMuted);
      await answerWithCard(reader, req, res);
    });

    router.post(`/messages/:conversation/${action}`, async (req, res) => {
      await quiet.muteConversation(viewerOf(req), conversationId(req), isMuted);
      res.redirect(303, paths.conversation(conversationId(req)));
    });
  }

  return router;
}
