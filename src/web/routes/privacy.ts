import type { Fakebook } from '../../fakebook/fakebook.ts';
import { Refusal } from '../../fakebook/model/errors.ts';
import { paths } from '../paths.ts';
import { answerWithCard } from '../render/card.ts';
import { render } from '../render/page.ts';
import { checkbox, conversationId, fields, memberId, postId, text } from '../request/input.ts';
import { previousPage } from '../request/previous-page.ts';
import { viewerOf } from '../request/viewer.ts';
import type { Router } from '../router.ts';

const blockForm = fields({ tidy: checkbox });
const privacyForm = fields({ messagesFrom: text });

/** Blocking, muting, and who may write. */
export function privacyRoutes(router: Router, { posts, safety, system }: Fakebook): void {
  router.get('/settings/privacy', async (req, res) => {
    const [blocked, muted] = await Promise.all([
      safety.blocks.list(viewerOf(req)),
      safety.mutes.mutedMembers(viewerOf(req)),
    ]);
    render(res, 'settings/privacy', { blocked, muted, isSaved: 'saved' in req.query });
  });

  router.post('/settings/privacy', async (req, res) => {
    await safety.mutes.takeMessagesFrom(viewerOf(req), privacyForm(req.body).messagesFrom);
    res.redirect(303, '/settings/privacy?saved');
  });

  router.get('/users/:member/block', async (req, res) => {
    if (viewerOf(req) === memberId(req)) throw new Refusal({ code: 'not-yourself' });
    render(res, 'safety/block', { person: await system.people.get(viewerOf(req), memberId(req)) });
  });

  router.post('/users/:member/block', async (req, res) => {
    await safety.blocks.block(viewerOf(req), memberId(req), blockForm(req.body));
    res.redirect(303, '/settings/privacy');
  });

  router.post('/users/:member/unblock', async (req, res) => {
    await safety.blocks.unblock(viewerOf(req), memberId(req));
    res.redirect(303, '/settings/privacy');
  });

  for (const action of ['mute', 'unmute']) {
    const isMuted = action === 'mute';

    router.post(`/users/:member/${action}`, async (req, res) => {
      await safety.mutes.muteMember(viewerOf(req), memberId(req), isMuted);
      res.redirect(303, previousPage(req) ?? paths.member(memberId(req)));
    });

    router.post(`/posts/:post/${action}`, async (req, res) => {
      await safety.mutes.muteThread(viewerOf(req), postId(req), isMuted);
      await answerWithCard(posts.reader, req, res);
    });

    router.post(`/messages/:conversation/${action}`, async (req, res) => {
      await safety.mutes.muteConversation(viewerOf(req), conversationId(req), isMuted);
      res.redirect(303, paths.conversation(conversationId(req)));
    });
  }
}
