import type { Fakebook } from '../../fakebook/fakebook.ts';
import type { MemberId } from '../../fakebook/model/ids.ts';
import { form, type Handler } from '../forms.ts';
import { paths } from '../paths.ts';
import { render } from '../render/page.ts';
import { conversationId, fields, idList, optional, text } from '../request/input.ts';
import { viewerOf } from '../request/viewer.ts';
import type { Router } from '../router.ts';

const members = idList<MemberId>();
const startForm = fields({ name: optional, members, submission: optional });
const addForm = fields({ members });
const renameForm = fields({ name: text });

export function groupChatRoutes(router: Router, { messages, profiles }: Fakebook): void {
  const showChooser: Handler = async (req, res) => {
    render(res, 'messages/start', { friends: await profiles.contacts(viewerOf(req)) });
  };

  const showDetails: Handler = async (req, res) => {
    const [conversation, friends] = await Promise.all([
      messages.inbox.summary(viewerOf(req), conversationId(req)),
      profiles.contacts(viewerOf(req)),
    ]);
    if (conversation.kind === 'group') render(res, 'messages/details', { conversation, friends });
    else if (req.method === 'GET') res.redirect(303, paths.conversation(conversation.id));
    else render(res, 'messages/show', { conversation });
  };

  router.get('/messages/new', showChooser);

  router.post(
    '/messages/new',
    form(async (req, res) => {
      const { members: memberIds, ...chat } = startForm(req.body);
      const [only] = memberIds;
      if (only && memberIds.length === 1 && !chat.name)
        return res.redirect(303, `${paths.member(only)}/messages`);
      res.redirect(
        303,
        paths.conversation(await messages.groupChats.start(viewerOf(req), { ...chat, memberIds })),
      );
    }, showChooser),
  );

  router.get('/messages/:conversation/details', showDetails);

  router.post(
    '/messages/:conversation/add',
    form(async (req, res) => {
      await messages.groupChats.add(viewerOf(req), conversationId(req), addForm(req.body).members);
      res.redirect(303, paths.conversation(conversationId(req)));
    }, showDetails),
  );

  router.post(
    '/messages/:conversation/rename',
    form(async (req, res) => {
      await messages.groupChats.rename(viewerOf(req), conversationId(req), renameForm(req.body).name);
      res.redirect(303, paths.conversation(conversationId(req)));
    }, showDetails),
  );

  router.post('/messages/:conversation/leave', async (req, res) => {
    await messages.groupChats.leave(viewerOf(req), conversationId(req));
    res.redirect(303, '/messages');
  });
}
