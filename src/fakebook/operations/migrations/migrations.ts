import { feedsAndNames } from './002-feeds-and-names.ts';
import { searchWords } from './003-search-words.ts';
import { commentsAndMessages } from './004-comments-and-messages.ts';
import type { Migration } from './migrate.ts';

/** One for each format after the first. */
export const MIGRATIONS: Migration[] = [feedsAndNames, searchWords, commentsAndMessages];
