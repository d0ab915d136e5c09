import type { Request, Response } from 'express';
import type { ConversationView } from '../../fakebook/content/messages/inbox.ts';
import type { Fakebook } from '../../fakebook/fakebook.ts';
import { Refusal } from '../../fakebook/model/errors.ts';
import { form, type Handler } from '../forms.ts';
import { photosOf } from '../middleware/uploads.ts';
import { paths } from '../paths.ts';
import { shownHeader } from '../render/card-state.ts';
import { render } from '../render/page.ts';
import { renderUpdate } from '../render/update.ts';
import {
  conversationId,
  cursorOf,
  fields,
  idCursorOf,
  memberId,
  optional,
  textBesidePhotos,
} from '../request/input.ts';
import { isInPlace } from '../request/turbo.ts';
import { sessionOf, viewerOf } from '../request/viewer.ts';
import type { Router } from '../router.ts';

const messageForm = fields({ text: textBesidePhotos, submission: optional });

const draftOf = (req: Request) => ({ ...messageForm(req.body), photos: photosOf(req) });

export function messageRoutes(router: Router, { accounts, messages, system }: Fakebook): void {
  async function markSeen(req: Request, { id, seenUpTo, lastNumber }: ConversationView): Promise<void> {
    if (lastNumber <= seenUpTo) return;
    await messages.markSeen(viewerOf(req), id, lastNumber);
    sessionOf(req).badges = await accounts.sessions.badges(viewerOf(req));
  }

  /** Brings an open conversation up to date. One in a hidden tab is not being read. */
  async function updateChat(req: Request, res: Response): Promise<void> {
    const { last, hidden } = shownHeader(req);
    const conversation = await messages.inbox.get(viewerOf(req), conversationId(req));
    if (!hidden) await markSeen(req, conversation);
    renderUpdate(res, 'updates/chat', { conversation, last: Number(last ?? 0) });
  }

  const showConversation: Handler = async (req, res) => {
    if (isInPlace(req)) return updateChat(req, res);
    const before = idCursorOf(req);
    const conversation = await messages.inbox.get(viewerOf(req), conversationId(req), before);
    await markSeen(req, conversation);
    render(res, 'messages/show', { conversation, before });
  };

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
      if (isInPlace(req)) await updateChat(req, res);
      else res.redirect(303, paths.conversation(conversationId(req)));
    }, showConversation),
  );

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
