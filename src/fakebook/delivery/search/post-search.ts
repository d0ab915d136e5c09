import { hasAll, queryTerms, type Term } from '../../../platform/text/words.ts';
import type { PostReader } from '../../content/posts/reader.ts';
import type { PostView } from '../../content/posts/view.ts';
import type { MemberId } from '../../model/ids.ts';
import { limits } from '../../model/limits.ts';
import { optionalLine } from '../../model/typed-text.ts';
import type { Core } from '../../storage/core.ts';
import type { Page } from '../../storage/paging.ts';
import { findByWords, indexesOpenTo, searchableText } from './word-index.ts';

/** Finding posts by their words and #tags. */
export class PostSearch {
  constructor(
    private readonly core: Core,
    private readonly reader: PostReader,
  ) {}

  /** The posts that the viewer may see with every word and #tag of the query, newest first. */
  async find(viewerId: MemberId, typed: string, cursor?: string): Promise<Page<PostView>> {
    return this.page(viewerId, queryTerms(optionalLine(typed, limits.search, 'q')), cursor);
  }

  /** The same for a query whose last word may be half typed. */
  async suggest(viewerId: MemberId, typed: string): Promise<Page<PostView>> {
    return this.page(viewerId, queryTerms(optionalLine(typed, limits.search, 'q'), true));
  }

  private async page(viewerId: MemberId, terms: Term[], cursor?: string): Promise<Page<PostView>> {
    const { store } = this.core;
    if (terms.length === 0) return { items: [] };
    const indexes = await indexesOpenTo(store, viewerId);
    return this.reader.page(
      viewerId,
      cursor,
      (after, count) => findByWords(store, indexes, terms, after, count),
      (_viewer, post) => hasAll(searchableText(post), terms),
    );
  }
}
