import { z } from 'zod';
import { Forbidden, Refusal } from '../../../fakebook/model/errors.ts';
import type { GroupId, MemberId, PostId } from '../../../fakebook/model/ids.ts';
import { AUDIENCES } from '../../../fakebook/model/post.ts';
import { type Call, creation, endpoint } from '../endpoint.ts';
import { post, presentPost } from '../resources/post.ts';
import { textOptions } from '../resources/text.ts';
import { idInput, timeInput } from '../schemas.ts';

/** Any text is let through, so that `Fakebook` refuses it and names the choices. */
export const audience = z
  .string()
  .meta({ enum: [...AUDIENCES] })
  .optional();

/** No form can ask for both. A script that does must not be left thinking that its post is private. */
export function checkNotPrivateInGroup(draft: { audience?: string; groupId?: GroupId }): void {
  if (draft.groupId && draft.audience === 'me') throw new Refusal({ code: 'private-in-group' }, 'audience');
}

export const onePost = { post: idInput<PostId>() };

export const showPost = async ({ fakebook, me }: Pick<Call, 'fakebook' | 'me'>, id: PostId) =>
  presentPost(await fakebook.posts.reader.get(me, id, { comments: 0, replies: 0 }));

const tag = 'Posts';

const voting = {
  path: '/posts/:post/votes/:option',
  tag,
  params: {
    ...onePost,
    option: z
      .string()
      .regex(/^\d{1,3}$/)
      .transform(Number)
      .describe('Its place in the poll, counting from 0.'),
  },
  response: post,
};

export const postEndpoints = [
  creation({
    name: 'createPost',
    path: '/posts',
    tag,
    summary: 'Publish a post',
    description: 'To attach files, send the same fields as multipart, with `poll` written as JSON.',
    limit: 'post',
    takesFiles: true,
    body: {
      text: z.string().optional().describe('May be left out beside attachments.'),
      ...textOptions,
      audience: audience.describe('`friends` unless given. In a group or on a wall, that place decides.'),
      groupId: idInput<GroupId>().optional(),
      wallId: idInput<MemberId>().optional().describe('The friend on whose wall to write.'),
      isAnnouncement: z
        .boolean()
        .optional()
        .describe('For a group’s staff, or to all members with a token that has admin rights.'),
      publishAt: timeInput.optional(),
      poll: z
        .strictObject({
          options: z.array(z.string()),
          isMultiple: z.boolean().optional(),
          closesAt: timeInput.optional(),
        })
        .optional(),
    },
    fieldNames: { options: 'poll.options', closesAt: 'poll.closesAt' },
    response: post,
    async create({ fakebook, me, isAdmin, body, attachments }, submission) {
      const { text = '', mentions: picked, ...draft } = body;
      checkNotPrivateInGroup(draft);
      if (draft.isAnnouncement && !draft.groupId && !isAdmin)
        throw new Forbidden({ code: 'admin-token-needed' }, 'isAnnouncement');
      return (await fakebook.posts.publish(me, { ...draft, text, picked, attachments, submission })).id;
    },
    show: showPost,
  }),

  endpoint({
    name: 'getPost',
    method: 'get',
    path: '/posts/:post',
    tag,
    summary: 'Read a post',
    params: onePost,
    response: post,
    handle: (call) => showPost(call, call.params.post),
  }),

  endpoint({
    name: 'editPost',
    method: 'patch',
    path: '/posts/:post',
    tag,
    summary: 'Edit your post',
    description: 'What is left out stays as it is, except that `format` goes with `text`.',
    params: onePost,
    body: {
      text: z.string().optional(),
      ...textOptions,
      audience,
      title: z.string().optional().describe('Of an album.'),
      publishAt: timeInput.optional().describe('Of a post that is not yet due.'),
      alts: z.record(z.string(), z.string()).optional().describe('New descriptions, by attachment id.'),
      removeAttachments: z.array(z.string()).optional().describe('Their ids.'),
    },
    response: post,
    async handle(call) {
      const { mentions: picked, title: albumTitle, removeAttachments: removedPhotoIds, ...rest } = call.body;
      await call.fakebook.posts.edit(call.me, call.params.post, {
        ...rest,
        picked,
        albumTitle,
        removedPhotoIds,
      });
      return showPost(call, call.params.post);
    },
  }),

  endpoint({
    name: 'deletePost',
    method: 'delete',
    path: '/posts/:post',
    tag,
    summary: 'Delete a post',
    description: 'Your own post goes to your trash, from which the pages can bring it back.',
    params: onePost,
    query: { forGood: z.boolean().optional().describe('Skips the trash, or deletes from it.') },
    async handle({ fakebook: { posts }, me, params, query }) {
      if (query.forGood || !(await posts.trash.put(me, params.post))) await posts.delete(me, params.post);
    },
  }),

  endpoint({
    ...voting,
    name: 'vote',
    method: 'put',
    summary: 'Vote for an option of a poll',
    async handle(call) {
      await call.fakebook.posts.polls.vote(call.me, call.params.post, call.params.option);
      return showPost(call, call.params.post);
    },
  }),

  endpoint({
    ...voting,
    name: 'unvote',
    method: 'delete',
    summary: 'Take back a vote',
    async handle(call) {
      await call.fakebook.posts.polls.vote(call.me, call.params.post, call.params.option, false);
      return showPost(call, call.params.post);
    },
  }),
];
