import type { MemberId } from '../../model/ids.ts';
import { limits } from '../../model/limits.ts';
import type { Person } from '../../model/person.ts';
import { optionalLine } from '../../model/typed-text.ts';
import type { Core } from '../../storage/core.ts';
import { findByName, MOST_NAMES_FOUND } from './name-index.ts';

/** Finding members by name. */
export class PeopleSearch {
  constructor(private readonly core: Core) {}

  /** Members with every word of the query somewhere in their name: best matches first, and friends first among equals. */
  async find(viewerId: MemberId, typed: string, count = MOST_NAMES_FOUND): Promise<Person[]> {
    const { store, people } = this.core;
    const query = optionalLine(typed, limits.search, 'q');
    // Others take the places of members whom the viewer cannot see, so that no gap tells of them.
    for (let asked = count; ; asked *= 2) {
      const ids = await findByName(store, viewerId, query, asked);
      const found = (await people.around(viewerId, ids)).persons(ids);
      if (found.length >= count || ids.length < asked || asked >= MOST_NAMES_FOUND)
        return found.slice(0, count);
    }
  }
}
