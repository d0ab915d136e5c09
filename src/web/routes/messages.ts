import { Router } from 'express';
import { Refusal } from '../../fakebook/errors.ts';
import type { Fakebook } from '../../fakebook/fakebook.ts';
import { refusals } from '../../wording/refusals.ts';
import { form, type Handler } from '../forms.ts';
import { conversationId, cursorOf, fields, idCursorOf, memberId, optional, text } from '../input.ts';
import { sessionOf, viewerOf } from '../middleware/session.ts';
import { paths } from '../paths.ts';
import { render } from '../render/page.ts';

const messageForm = fields({ text, submission: optional });

export function messageRoutes({ inbox, messages, people, sessions }: Fakebook): Router {
  const router = Router();

  const showConversation: Handler = async (req, res) => {
    const [viewer, before] = [viewerOf(req), idCursorOf(req)];
    const conversation = await inbox.get(viewer, conversationId(req), before);
    if (conversation.unread > 0) {
      await messages.markSeen(viewer, conversation.id, conversation.lastNumber);
      sessionOf(req).badges = await sessions.badges(viewer);
    }
    render(res, 'messages/show', { conversation, before });
  };

  const showFirstMessage: Handler = async (req, res) => {
    if (viewerOf(req) === memberId(req)) throw new Refusal(refusals.messageSelf);
    render(res, 'messages/new', { person: await people.get(viewerOf(req), memberId(req)) });
  };

  router.get('/messages', async (req, res) => {
    render(res, 'messages/index', { conversations: await inbox.list(viewerOf(req), cursorOf(req)) });
  });

  router.get('/messages/:conversation', showConversation);

  router.post(
    '/messages/:conversation',
    form(async (req, res) => {
      await messages.send(viewerOf(req), conversationId(req), messageForm(req.body));
      res.redirect(303, paths.conversation(conversationId(req)));
    }, showConversation),
  );

  router.get('/users/:member/messages', async (req, res) => {
    const id = await inbox.directWith(viewerOf(req), memberId(req));
    return id ? res.redirect(303, paths.conversation(id)) : showFirstMessage(req, res);
  });

  router.post(
    '/users/:member/messages',
    form(async (req, res) => {
      const id = await messages.sendTo(viewerOf(req), memberId(req), messageForm(req.body));
      res.redirect(303, paths.conversation(id));
    }, showFirstMessage),
  );

  return router;
}
