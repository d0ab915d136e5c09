import type { Request } from 'express';
import type { Fakebook } from '../../../fakebook/fakebook.ts';
import { Refusal } from '../../../fakebook/model/errors.ts';
import { form, type Handler } from '../../forms.ts';
import { attachmentsIn } from '../../middleware/uploads.ts';
import { paths } from '../../paths.ts';
import { render } from '../../render/page.ts';
import { renderUpdate } from '../../render/update.ts';
import {
  conversationId,
  cursorOf,
  fields,
  format,
  memberId,
  optional,
  optionalId,
  textBesidePhotos,
} from '../../request/input.ts';
import { isInPlace } from '../../request/turbo.ts';
import { viewerOf } from '../../request/viewer.ts';
import type { Router } from '../../router.ts';
import { messageActionRoutes } from './actions.ts';
import { ConversationPage } from './conversation-page.ts';

const messageForm = fields({ text: textBesidePhotos, format, replyTo: optionalId(), submission: optional });

const draftOf = (req: Request) => ({ ...messageForm(req.body), attachments: attachmentsIn(req) });

export function messageRoutes(router: Router, fakebook: Fakebook): void {
  const { messages, system } = fakebook;
  const page = new ConversationPage(fakebook);

  const showConversation: Handler = (req, res) =>
    isInPlace(req) ? page.update(req, res) : page.show(req, res);

  const showFirstMessage: Handler = async (req, res) => {
    if (viewerOf(req) === memberId(req)) throw new Refusal({ code: 'message-self' });
    render(res, 'messages/new', { person: await system.people.get(viewerOf(req), memberId(req)) });
  };

  router.get('/messages', async (req, res) => {
    const conversations = await messages.inbox.list(viewerOf(req), cursorOf(req));
    if (isInPlace(req)) renderUpdate(res, 'updates/inbox', { conversations });
    else render(res, 'messages/index', { conversations });
  });

  router.get('/messages/:conversation', showConversation);

  router.post(
    '/messages/:conversation',
    form(async (req, res) => {
      await messages.send(viewerOf(req), conversationId(req), draftOf(req));
      if (isInPlace(req)) await page.update(req, res, { hasSent: true });
      else res.redirect(303, paths.conversation(conversationId(req)));
    }, showConversation),
  );

  messageActionRoutes(router, fakebook, page);

  router.post('/messages/:conversation/typing', async (req, res) => {
    await messages.showTyping(viewerOf(req), conversationId(req));
    res.sendStatus(204);
  });

  router.get('/users/:member/messages', async (req, res) => {
    const id = await messages.inbox.directWith(viewerOf(req), memberId(req));
    return id ? res.redirect(303, paths.conversation(id)) : showFirstMessage(req, res);
  });

  router.post(
    '/users/:member/messages',
    form(async (req, res) => {
      res.redirect(
        303,
        paths.conversation(await messages.sendTo(viewerOf(req), memberId(req), draftOf(req))),
      );
    }, showFirstMessage),
  );
}
