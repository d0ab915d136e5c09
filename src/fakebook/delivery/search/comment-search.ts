import { plainText } from '../../../platform/text/marks.ts';
import { type Snippet, snippetOf } from '../../../platform/text/snippet.ts';
import { loadComment } from '../../content/comments/thread.ts';
import { isLeftBehind } from '../../model/album.ts';
import type { Comment } from '../../model/comment.ts';
import type { GroupRef } from '../../model/group.ts';
import type { CommentId, MemberId, PostId } from '../../model/ids.ts';
import type { Person } from '../../model/person.ts';
import { asPlaced, canReview } from '../../model/visibility.ts';
import type { Core } from '../../storage/core.ts';
import { fillPage, type Page } from '../../storage/paging.ts';
import { loadPosts } from '../../storage/records/posts.ts';
import { type Candidate, findLines } from './line-index.ts';
import { isEmpty, matches, type Query, queryOf, type SearchFilters } from './query.ts';
import { indexesOf, scopesOpenTo } from './scopes.ts';

export interface CommentHit extends Pick<Comment, 'id' | 'postId' | 'text' | 'writtenAt'> {
  author: Person;
  postAuthor: Person;
  group?: GroupRef;
  snippet: Snippet;
}

/** Finding comments and replies by their words. */
export class CommentSearch {
  constructor(private readonly core: Core) {}

  /** The comments that the viewer may see with every word of the query, newest first. */
  async find(
    viewerId: MemberId,
    typed: string,
    cursor?: string,
    filters?: SearchFilters,
  ): Promise<Page<CommentHit>> {
    const { store } = this.core;
    const query = queryOf(typed, filters);
    if (isEmpty(query)) return { items: [] };
    const scopes = await scopesOpenTo(store, viewerId, query.groupId);
    const sources = scopes.map((scope) => ({ key: indexesOf(store, scope).comments }));
    return fillPage(
      cursor,
      (after, count) => findLines(store, sources, query, { after, count }),
      (candidates) => this.judge(viewerId, query, candidates),
    );
  }

  private async judge(
    viewerId: MemberId,
    query: Query,
    candidates: Candidate[],
  ): Promise<(CommentHit | undefined)[]> {
    const { store, people } = this.core;
    const postIdOf = ({ owner }: Candidate) => Number(owner) as PostId;
    const [posts, comments] = await Promise.all([
      loadPosts(store, [...new Set(candidates.map(postIdOf))]),
      Promise.all(candidates.map((found) => loadComment(store, postIdOf(found), found.id as CommentId))),
    ]);
    const authorIds = comments.flatMap((comment) => comment?.authorId ?? []);
    const viewer = await people.aroundPosts(viewerId, posts, authorIds);

    return comments.map((comment) => {
      const stored = posts.find(({ id }) => id === comment?.postId);
      if (!comment || !stored || !canReview(viewer, stored)) return undefined;
      const { id, postId, authorId, text, writtenAt } = comment;
      const post = asPlaced(viewer, stored);
      const author = viewer.personIn(post.groupId, authorId);
      const postAuthor = viewer.personIn(post.groupId, post.authorId);
      if (!author || !postAuthor || isLeftBehind(post, authorId, writtenAt)) return undefined;
      const plain = plainText(comment);
      if (!matches(query, { text: plain, at: writtenAt, authorId, groupId: post.groupId })) return undefined;
      return {
        ...{ id, postId, text, writtenAt, author, postAuthor },
        group: viewer.group(post.groupId),
        snippet: snippetOf(plain, query.terms),
      };
    });
  }
}
