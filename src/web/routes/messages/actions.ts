import type { Request, Response } from 'express';
import type { Fakebook } from '../../../fakebook/fakebook.ts';
import { form, type Handler } from '../../forms.ts';
import { paths } from '../../paths.ts';
import type { ChatTask } from '../../render/view-data/messages.ts';
import { conversationId, fields, format, idIn, list, optional, text } from '../../request/input.ts';
import { isInPlace } from '../../request/turbo.ts';
import { viewerOf } from '../../request/viewer.ts';
import type { Router } from '../../router.ts';
import type { ConversationPage } from './conversation-page.ts';

const editForm = fields({ text, format, remove: list });
const likeForm = fields({ reaction: optional });

/** Who acts, and on which message. */
const targetOf = (req: Request) => [viewerOf(req), conversationId(req), idIn(req, 'number')] as const;

/** What can be done to one message. */
export function messageActionRoutes(router: Router, { messages }: Fakebook, page: ConversationPage): void {
  async function answer(req: Request, res: Response): Promise<void> {
    if (isInPlace(req)) await page.update(req, res);
    else res.redirect(303, paths.message(conversationId(req), idIn(req, 'number')));
  }

  const showTask =
    (kind: ChatTask['kind']): Handler =>
    async (req, res) =>
      page.show(req, res, { kind, message: await messages.own(...targetOf(req)) });

  router.get('/messages/:conversation/:number/edit', showTask('edit'));

  router.post(
    '/messages/:conversation/:number/edit',
    form(async (req, res) => {
      const { remove, ...words } = editForm(req.body);
      await messages.edit(...targetOf(req), { ...words, removedIds: remove });
      await answer(req, res);
    }, showTask('edit')),
  );

  router.get('/messages/:conversation/:number/delete', showTask('delete'));

  router.post('/messages/:conversation/:number/delete', async (req, res) => {
    await messages.delete(...targetOf(req));
    await answer(req, res);
  });

  router.post('/messages/:conversation/:number/like', async (req, res) => {
    await messages.like(...targetOf(req), likeForm(req.body).reaction);
    await answer(req, res);
  });

  router.post('/messages/:conversation/:number/unlike', async (req, res) => {
    await messages.unlike(...targetOf(req));
    await answer(req, res);
  });
}
