import { z } from 'zod';
import type { PostView } from '../../../fakebook/content/posts/view.ts';
import { isAnnouncement } from '../../../fakebook/model/announcement.ts';
import type { PollView } from '../../../fakebook/model/poll.ts';
import { AUDIENCES } from '../../../fakebook/model/post.ts';
import { REACTIONS } from '../../../fakebook/model/reaction.ts';
import { id, idOf, time, timeOf } from '../schemas.ts';
import { attachment, presentAttachments } from './attachment.ts';
import { person, presentPerson } from './person.ts';
import { presentText, textFields } from './text.ts';

export const reaction = z.enum(REACTIONS);

const poll = z
  .object({
    options: z.array(z.object({ text: z.string(), voteCount: z.int(), isMine: z.boolean() })),
    voterCount: z.int(),
    isMultiple: z.boolean(),
    isClosed: z.boolean(),
    closesAt: time.optional(),
  })
  .meta({ id: 'Poll', description: 'Its question is the text of its post.' });

export const post = z
  .object({
    id,
    author: person,
    ...textFields,
    audience: z.enum([...AUDIENCES, 'group']),
    publishedAt: time,
    editedAt: time.optional(),
    isScheduled: z.boolean().describe('Only its author sees it until `publishedAt`.'),
    isAnnouncement: z.boolean(),
    group: z.object({ id, name: z.string() }).optional(),
    wallOwner: person.optional(),
    album: z
      .object({ title: z.string() })
      .optional()
      .describe('Set if the post is an album, of the same id.'),
    event: z
      .object({ title: z.string() })
      .optional()
      .describe('Set if the post is an event, of the same id.'),
    albumId: id.optional().describe('The album or the event that it adds to.'),
    attachments: z.array(attachment),
    poll: poll.optional(),
    reactionCount: z.int(),
    reactions: z.array(reaction).describe('Those in use, commonest first.'),
    myReaction: reaction.optional(),
    commentCount: z.int(),
    canEdit: z.boolean(),
    canDelete: z.boolean(),
  })
  .meta({ id: 'Post' });

function presentPoll(view: PollView): z.input<typeof poll> {
  return {
    options: view.results.map(({ option, count, isMine }) => ({ text: option, voteCount: count, isMine })),
    voterCount: view.voterCount,
    isMultiple: Boolean(view.isMultiple),
    isClosed: view.isClosed,
    closesAt: timeOf(view.closesAt),
  };
}

export function presentPost(view: PostView): z.input<typeof post> {
  return {
    id: idOf(view.id),
    author: presentPerson(view.author),
    ...presentText(view),
    audience: view.audience,
    publishedAt: timeOf(view.publishedAt),
    editedAt: timeOf(view.editedAt),
    isScheduled: Boolean(view.isScheduled),
    isAnnouncement: isAnnouncement(view),
    group: view.group && { id: idOf(view.group.id), name: view.group.name },
    wallOwner: view.wallOwner && presentPerson(view.wallOwner),
    album: view.album && { title: view.album.title },
    event: view.event && { title: view.event.title },
    albumId: idOf(view.albumId),
    attachments: presentAttachments({ kind: 'post', id: view.id }, view),
    poll: view.poll && presentPoll(view.poll),
    reactionCount: view.likeCount,
    reactions: view.reactions,
    myReaction: view.myReaction,
    commentCount: view.comments.count,
    canEdit: view.canEdit,
    canDelete: view.canDelete,
  };
}
