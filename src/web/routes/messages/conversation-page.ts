import type { Request, Response } from 'express';
import type { ConversationView } from '../../../fakebook/content/messages/inbox.ts';
import type { Fakebook } from '../../../fakebook/fakebook.ts';
import { shownHeader } from '../../render/card-state.ts';
import { render } from '../../render/page.ts';
import { withPostPreviews } from '../../render/post-previews.ts';
import { renderUpdate } from '../../render/update.ts';
import type { ChatTask } from '../../render/view-data/messages.ts';
import { checkbox, conversationId, fields, optionalId, wholeNumber } from '../../request/input.ts';
import { sessionOf, viewerOf } from '../../request/viewer.ts';

const placeQuery = fields({
  before: optionalId(),
  after: optionalId(),
  at: optionalId(),
  replyTo: optionalId(),
});
const shownFields = fields({
  last: wholeNumber.optional(),
  revision: wholeNumber.optional(),
  /** The page is in a tab that is not being read. */
  hidden: checkbox,
  /** The page stops short of the latest messages. */
  behind: checkbox,
});

/** A reply that comes back refused keeps its quote. */
const refusedReplyOf = (req: Request) => optionalId().safeParse(req.body?.replyTo).data;

/** A conversation, as a whole page or as what an open page lacks. */
export class ConversationPage {
  constructor(private readonly fakebook: Fakebook) {}

  /** With a task, it opens at the message to edit or delete. */
  async show(req: Request, res: Response, task?: ChatTask): Promise<void> {
    const { inbox } = this.fakebook.messages;
    const [viewerId, id] = [viewerOf(req), conversationId(req)];
    const { before, after, at = task?.message.number, replyTo = refusedReplyOf(req) } = placeQuery(req.query);
    const [read, [replying]] = await Promise.all([
      at
        ? inbox.around(viewerId, id, at)
        : after
          ? inbox.after(viewerId, id, after)
          : inbox.get(viewerId, id, before),
      inbox.messages(viewerId, replyTo ? [{ conversationId: id, number: replyTo }] : []),
    ]);
    await this.markSeen(req, read);
    const conversation = await this.withPreviews(req, read);
    render(res, 'messages/show', {
      conversation,
      before,
      after,
      at,
      task,
      replying: replying?.change ? undefined : replying,
    });
  }

  /** A page that is behind stays where it is, until its member sends something. */
  async update(req: Request, res: Response, { hasSent = false } = {}): Promise<void> {
    const { inbox } = this.fakebook.messages;
    const { last = 0, revision, hidden, behind } = shownFields(shownHeader(req));
    const latest = await inbox.get(viewerOf(req), conversationId(req));
    const revised = await inbox.revisedSince(viewerOf(req), latest, revision ?? latest.revision);
    const canJoinOn = behind ? !hasSent : (latest.earlier ?? 0) <= last + 1;
    if (!hidden && !(behind && canJoinOn)) await this.markSeen(req, latest);
    if (!revised || !canJoinOn)
      return renderUpdate(res, 'updates/chat', { conversation: await this.withPreviews(req, latest) });

    const unshown = behind ? [] : latest.messages.filter(({ number }) => number > last);
    const [fresh, changed] = await Promise.all([
      this.withPreviews(req, { ...latest, messages: unshown }),
      this.withPreviews(req, { ...latest, messages: revised.messages }),
    ]);
    const changes = { fresh: fresh.messages, revised: { ...revised, messages: changed.messages } };
    renderUpdate(res, 'updates/chat', { conversation: latest, changes });
  }

  private withPreviews(req: Request, conversation: ConversationView): Promise<ConversationView> {
    return withPostPreviews(this.fakebook.posts.reader, req, conversation);
  }

  private async markSeen(req: Request, { id, seenUpTo, lastNumber }: ConversationView): Promise<void> {
    if (lastNumber <= seenUpTo) return;
    await this.fakebook.messages.markSeen(viewerOf(req), id, lastNumber);
    sessionOf(req).badges = await this.fakebook.accounts.sessions.badges(viewerOf(req));
  }
}
