import { z } from 'zod';
import { branchWindow, PAGE_WINDOW } from '../../../fakebook/content/posts/reader.ts';
import type { PostView } from '../../../fakebook/content/posts/view.ts';
import { NotFound } from '../../../fakebook/model/errors.ts';
import type { CommentId, PostId } from '../../../fakebook/model/ids.ts';
import { type Call, creation, endpoint } from '../endpoint.ts';
import { comment, presentComment } from '../resources/comment.ts';
import { textOptions } from '../resources/text.ts';
import { idInput, listOf, pagingById, presentList } from '../schemas.ts';
import { onePost } from './posts.ts';

type Caller = Pick<Call, 'fakebook' | 'me'>;

export const oneComment = { ...onePost, comment: idInput<CommentId>() };

const tag = 'Comments';

/** A top-level comment with a page of its replies, found by its own id or by one of theirs. */
async function branchOf({ fakebook, me }: Caller, postId: PostId, id: CommentId, beforeReply?: CommentId) {
  const found = (await fakebook.comments.visible(me, postId, id)).comment;
  const { comments } = await fakebook.posts.reader.get(me, postId, branchWindow(found, beforeReply));
  const branch = comments.items.find((top) => top.id === (found.parentId ?? id));
  if (!branch) throw new NotFound();
  return branch;
}

export async function showComment(call: Caller, postId: PostId, id: CommentId) {
  const branch = await branchOf(call, postId, id, (id + 1) as CommentId);
  const view = [branch, ...branch.replies.items].find((one) => one.id === id);
  if (!view) throw new NotFound();
  return presentComment(view);
}

const presentThread = ({ items, earlier }: PostView['comments']) =>
  presentList({ items: items.toReversed(), next: earlier }, presentComment);

export const commentEndpoints = [
  endpoint({
    name: 'listComments',
    method: 'get',
    path: '/posts/:post/comments',
    tag,
    summary: 'List a post’s comments, newest first, without their replies',
    params: onePost,
    query: pagingById<CommentId>(),
    response: listOf(comment),
    async handle({ fakebook, me, params, query }) {
      const window = { ...PAGE_WINDOW, replies: 0, beforeComment: query.cursor };
      return presentThread((await fakebook.posts.reader.get(me, params.post, window)).comments);
    },
  }),

  creation({
    name: 'createComment',
    path: '/posts/:post/comments',
    tag,
    summary: 'Comment on a post, or reply to a comment',
    limit: 'comment',
    takesFiles: true,
    params: onePost,
    body: {
      text: z.string().optional().describe('May be left out beside attachments.'),
      ...textOptions,
      parentId: idInput<CommentId>()
        .optional()
        .describe('The comment to answer. Replies are one level deep.'),
    },
    response: comment,
    async create({ fakebook, me, params, body, attachments }, submission) {
      const { text = '', mentions: picked, ...rest } = body;
      const draft = { ...rest, text, picked, attachments, submission };
      return (await fakebook.comments.add(me, params.post, draft)).id;
    },
    show: (call, id) => showComment(call, call.params.post, id),
  }),

  endpoint({
    name: 'getComment',
    method: 'get',
    path: '/posts/:post/comments/:comment',
    tag,
    summary: 'Read a comment',
    params: oneComment,
    response: comment,
    handle: (call) => showComment(call, call.params.post, call.params.comment),
  }),

  endpoint({
    name: 'listReplies',
    method: 'get',
    path: '/posts/:post/comments/:comment/replies',
    tag,
    summary: 'List the replies to a comment, newest first',
    params: oneComment,
    query: pagingById<CommentId>(),
    response: listOf(comment),
    async handle(call) {
      const { params, query } = call;
      const { id, replies } = await branchOf(call, params.post, params.comment, query.cursor);
      return presentThread(id === params.comment ? replies : { count: 0, items: [] });
    },
  }),

  endpoint({
    name: 'editComment',
    method: 'patch',
    path: '/posts/:post/comments/:comment',
    tag,
    summary: 'Edit your comment',
    description: 'Send `format` again to keep it.',
    params: oneComment,
    body: {
      text: z.string(),
      ...textOptions,
      removeAttachments: z.array(z.string()).optional().describe('Their ids.'),
    },
    response: comment,
    async handle(call) {
      const { fakebook, me, params } = call;
      const { text, mentions, format, removeAttachments } = call.body;
      await fakebook.comments.edit(
        me,
        params.post,
        params.comment,
        text,
        mentions,
        format,
        removeAttachments,
      );
      return showComment(call, params.post, params.comment);
    },
  }),

  endpoint({
    name: 'deleteComment',
    method: 'delete',
    path: '/posts/:post/comments/:comment',
    tag,
    summary: 'Delete a comment',
    params: oneComment,
    handle: ({ fakebook, me, params }) => fakebook.comments.delete(me, params.post, params.comment),
  }),
];
