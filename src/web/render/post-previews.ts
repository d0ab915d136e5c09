import type { Request } from 'express';
import type { ConversationView, MessageView } from '../../fakebook/content/messages/inbox.ts';
import type { PostReader } from '../../fakebook/content/posts/reader.ts';
import type { PostView } from '../../fakebook/content/posts/view.ts';
import type { PostId } from '../../fakebook/model/ids.ts';
import { findLinks } from '../../platform/text/links.ts';
import { viewerOf } from '../request/viewer.ts';
import { addressOf } from './site.ts';

interface PreviewedConversation extends ConversationView {
  messages: (MessageView & { linkedPost?: PostView })[];
}

/** The last post that a text links to. `prefix` is this site's address for posts, up to the id. */
function linkedId(text: string, prefix: string): PostId | undefined {
  if (!text.includes(prefix)) return undefined;
  const ids = findLinks(text).flatMap(({ href }) =>
    href.startsWith(prefix) ? (/^[1-9]\d{0,13}(?=$|[/?#])/.exec(href.slice(prefix.length)) ?? []) : [],
  );
  return ids.length > 0 ? (Number(ids.at(-1)) as PostId) : undefined;
}

/**
 * Gives each message the post that it links to, if this reader may see that now. Nothing of a post is stored in a
 * message, so one that is hidden looks like one that never was.
 */
export async function withPostPreviews(
  reader: PostReader,
  req: Request,
  conversation: ConversationView,
): Promise<PreviewedConversation> {
  const prefix = addressOf(req, '/posts/');
  const ids = conversation.messages.map(({ text }) => linkedId(text, prefix));
  const wanted = [...new Set(ids)].filter((id) => id !== undefined);
  if (wanted.length === 0) return conversation;

  const posts = await reader.getEach(viewerOf(req), wanted);
  const messages = conversation.messages.map((message, index) => ({
    ...message,
    linkedPost: posts.find((post) => post?.id === ids[index]),
  }));
  return { ...conversation, messages };
}
