import type { Migration } from '../../redis/migrate.ts';
import { feedsAndNames } from './002-feeds-and-names.ts';

/** One for each format after the first. */
export const MIGRATIONS: Migration[] = [feedsAndNames];
