import { findableWords, nameWords } from '../../text/fold.ts';
import type { Core } from '../core.ts';
import type { MemberId } from '../ids.ts';
import { limits, optionalLine } from '../limits.ts';
import type { Person } from '../people.ts';
import { findByName } from './name-index.ts';

/** How well a name answers the terms: a whole word counts most, then a word's start. 0 if a term is not in it. */
function score(person: Person, terms: string[]): number {
  const words = findableWords(person.fullName);
  const scores = terms.map((term) => {
    if (words.includes(term)) return 3;
    if (words.some((word) => word.startsWith(term))) return 2;
    return words.some((word) => word.includes(term)) ? 1 : 0;
  });
  return Math.min(...scores);
}

export class PeopleSearch {
  constructor(private readonly core: Core) {}

  /** Members with every word of the query somewhere in their name: best matches first, and friends first among equals. */
  async find(viewerId: MemberId, typed: string): Promise<Person[]> {
    const query = optionalLine(typed, limits.search, 'q');
    const terms = nameWords(query);
    const ids = await findByName(this.core.store, query);
    const circle = await this.core.people.around(viewerId, ids);
    return circle
      .persons(ids)
      .map((person) => ({
        person,
        score: score(person, terms),
        isFriend: Number(circle.isFriendOf(person.id)),
      }))
      .filter((match) => match.score > 0)
      .sort((a, b) => b.score - a.score || b.isFriend - a.isFriend || a.person.id - b.person.id)
      .map((match) => match.person);
  }
}
