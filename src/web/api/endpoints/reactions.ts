import { z } from 'zod';
import { endpoint } from '../endpoint.ts';
import { comment } from '../resources/comment.ts';
import { person, presentPerson } from '../resources/person.ts';
import { post, reaction } from '../resources/post.ts';
import { listOf, paging, presentList } from '../schemas.ts';
import { oneComment, showComment } from './comments.ts';
import { onePost, showPost } from './posts.ts';

const tag = 'Reactions';
const onPost = { path: '/posts/:post/reaction', tag, params: onePost, response: post };
const onComment = { path: '/posts/:post/comments/:comment/like', tag, params: oneComment, response: comment };

export const reactionEndpoints = [
  endpoint({
    name: 'listReactions',
    method: 'get',
    path: '/posts/:post/reactions',
    tag,
    summary: 'List who reacted to a post, latest first',
    params: onePost,
    query: paging,
    response: listOf(z.object({ member: person, reaction })),
    async handle({ fakebook, me, params, query }) {
      const likers = await fakebook.posts.reactions.likers(me, params.post, query.cursor);
      return presentList(likers, (liker) => ({ member: presentPerson(liker), reaction: liker.reaction }));
    },
  }),

  endpoint({
    ...onPost,
    name: 'react',
    method: 'put',
    summary: 'React to a post, or change your reaction',
    body: { reaction: reaction.optional().describe('`like` unless given.') },
    async handle(call) {
      await call.fakebook.posts.reactions.like(call.me, call.params.post, call.body.reaction);
      return showPost(call, call.params.post);
    },
  }),

  endpoint({
    ...onPost,
    name: 'unreact',
    method: 'delete',
    summary: 'Take back your reaction',
    async handle(call) {
      await call.fakebook.posts.reactions.unlike(call.me, call.params.post);
      return showPost(call, call.params.post);
    },
  }),

  endpoint({
    ...onComment,
    name: 'likeComment',
    method: 'put',
    summary: 'Like a comment',
    async handle(call) {
      await call.fakebook.posts.reactions.setOnComment(call.me, call.params.post, call.params.comment, true);
      return showComment(call, call.params.post, call.params.comment);
    },
  }),

  endpoint({
    ...onComment,
    name: 'unlikeComment',
    method: 'delete',
    summary: 'Take back your like of a comment',
    async handle(call) {
      await call.fakebook.posts.reactions.setOnComment(call.me, call.params.post, call.params.comment, false);
      return showComment(call, call.params.post, call.params.comment);
    },
  }),
];
