import type { PostRecords } from '../../../content/posts/records.ts';
import type { Core } from '../../../storage/core.ts';
import type { Upkeep } from '../../../storage/upkeep.ts';
import { Claims } from './claims.ts';
import { HistoryImports } from './imports.ts';
import { HistoryPosts } from './posts.ts';
import { HistoryReader } from './reader.ts';
import { Removals } from './removals.ts';
import { HistorySearch } from './search.ts';
import { historyUpkeep } from './upkeep.ts';

/** A chat that an owner has imported into a group, for its members to read. */
export class GroupHistory {
  readonly reader: HistoryReader;
  readonly search: HistorySearch;
  readonly claims: Claims;
  readonly removals: Removals;
  readonly imports: HistoryImports;
  readonly upkeep: Upkeep;

  constructor(core: Core, records: PostRecords) {
    const posts = new HistoryPosts(core, records);
    this.reader = new HistoryReader(core);
    this.search = new HistorySearch(core);
    this.removals = new Removals(core, posts);
    this.claims = new Claims(core, posts, this.removals);
    this.imports = new HistoryImports(core, posts, this.claims);
    this.upkeep = historyUpkeep(core, { posts, removals: this.removals, imports: this.imports });
  }
}
