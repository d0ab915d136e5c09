import { hasAll, queryTerms, type Term } from '../../../platform/text/words.ts';
import type { GroupId, MemberId } from '../../model/ids.ts';
import { limits } from '../../model/limits.ts';
import { optionalLine } from '../../model/typed-text.ts';

const MOST_PREFIXES = 8;

export interface SearchFilters {
  authorId?: MemberId;
  groupId?: GroupId;
  /** Written at this time or later. */
  since?: number;
  /** Written before this time. */
  until?: number;
}

export interface Query extends SearchFilters {
  terms: Term[];
}

export function queryOf(typed: string, filters: SearchFilters = {}, isUnfinished = false): Query {
  return { ...filters, terms: queryTerms(optionalLine(typed, limits.search, 'q'), isUnfinished) };
}

export const hasFilters = ({ authorId, groupId, since, until }: SearchFilters): boolean =>
  [authorId, groupId, since, until].some((filter) => filter !== undefined);

/** A filter alone is a query: it finds all that passes it. */
export const isEmpty = (query: Query): boolean => query.terms.length === 0 && !hasFilters(query);

export const prefixesOf = ({ terms }: Query): string[] =>
  terms.flatMap((term) => term.prefixes).slice(0, MOST_PREFIXES);

/** An index is only a hint. This judges a post, comment or message as it now is. */
export function matches(
  query: Query,
  { text, at, authorId, groupId }: { text: string; at: number; authorId?: MemberId; groupId?: GroupId },
): boolean {
  return (
    (!query.authorId || query.authorId === authorId) &&
    (!query.groupId || query.groupId === groupId) &&
    at >= (query.since ?? -Infinity) &&
    at < (query.until ?? Infinity) &&
    hasAll(text, query.terms)
  );
}
