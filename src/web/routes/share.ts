import type { Fakebook } from '../../fakebook/fakebook.ts';
import { Refusal } from '../../fakebook/model/errors.ts';
import type { ConversationId, MemberId } from '../../fakebook/model/ids.ts';
import { form, type Handler } from '../forms.ts';
import { paths } from '../paths.ts';
import { render } from '../render/page.ts';
import { addressOf } from '../render/site.ts';
import { fields, format, optional, postId } from '../request/input.ts';
import { viewerOf } from '../request/viewer.ts';
import type { Router } from '../router.ts';

const shareForm = fields({ to: optional, text: optional, format, submission: optional });
const RECIPIENT = /^(conversation|member)-([1-9]\d{0,13})$/;

/** Passing a post on. Only its link travels, so it reaches nobody new. */
export function shareRoutes(router: Router, { messages, posts, profiles }: Fakebook): void {
  const showRecipients: Handler = async (req, res) => {
    const [post, { items }, contacts] = await Promise.all([
      posts.reader.get(viewerOf(req), postId(req)),
      messages.inbox.list(viewerOf(req)),
      profiles.contacts(viewerOf(req)),
    ]);
    const conversations = items.filter(({ others }) => others.length > 0);
    const listed = new Set(conversations.map(({ kind, others }) => kind === 'direct' && others[0]?.id));
    const people = contacts.filter(({ id }) => !listed.has(id));
    render(res, 'posts/share', { post, link: addressOf(req, paths.post(post.id)), conversations, people });
  };

  const send: Handler = async (req, res) => {
    const { post } = await posts.reader.reviewable(viewerOf(req), postId(req));
    const { to = '', text = '', ...rest } = shareForm(req.body);
    const [, kind, id] = RECIPIENT.exec(to) ?? [];
    if (!kind) throw new Refusal({ code: 'no-recipient' }, 'to');

    const draft = { text: `${text.trim()}\n${addressOf(req, paths.post(post.id))}`.trim(), ...rest };
    let conversationId = Number(id) as ConversationId;
    if (kind === 'member')
      conversationId = await messages.sendTo(viewerOf(req), Number(id) as MemberId, draft);
    else await messages.send(viewerOf(req), conversationId, draft);
    res.redirect(303, paths.conversation(conversationId));
  };

  router.get('/posts/:post/share', showRecipients);
  router.post('/posts/:post/share', form(send, showRecipients));
}
