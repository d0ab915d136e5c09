import type { PostReader } from '../../content/posts/reader.ts';
import type { PostView } from '../../content/posts/view.ts';
import type { MemberId } from '../../model/ids.ts';
import type { Core } from '../../storage/core.ts';
import type { Page } from '../../storage/paging.ts';
import { isEmpty, matches, type Query, queryOf, type SearchFilters } from './query.ts';
import { scopesOpenTo } from './scopes.ts';
import { findByWords, searchableText } from './word-index.ts';

/** Finding posts by their words and #tags. */
export class PostSearch {
  constructor(
    private readonly core: Core,
    private readonly reader: PostReader,
  ) {}

  /** The posts that the viewer may see with every word and #tag of the query, newest first. */
  async find(
    viewerId: MemberId,
    typed: string,
    cursor?: string,
    filters?: SearchFilters,
  ): Promise<Page<PostView>> {
    return this.page(viewerId, queryOf(typed, filters), cursor);
  }

  /** The same for a query whose last word may be half typed. */
  async suggest(viewerId: MemberId, typed: string): Promise<Page<PostView>> {
    return this.page(viewerId, queryOf(typed, {}, true));
  }

  private async page(viewerId: MemberId, query: Query, cursor?: string): Promise<Page<PostView>> {
    const { store } = this.core;
    if (isEmpty(query)) return { items: [] };
    const scopes = await scopesOpenTo(store, viewerId, query.groupId);
    return this.reader.page(
      viewerId,
      cursor,
      (after, count) => findByWords(store, scopes, query, after, count),
      (_viewer, post) => matches(query, { ...post, text: searchableText(post), at: post.publishedAt }),
    );
  }
}
