import { fold, nameWords } from '../../platform/text/fold.ts';
import { findAts } from '../../platform/text/mentions.ts';
import { endsName } from '../../platform/text/name-endings.ts';
import { asTyped } from '../../platform/text/readings.ts';
import type { MemberId } from '../model/ids.ts';
import type { Mention } from '../model/mention.ts';
import type { Viewer } from '../model/viewer.ts';
import { findByName } from '../people/names/name-index.ts';
import type { Core } from '../storage/core.ts';

const MOST_MENTIONS = 30;

export interface Mentioning {
  /** Members picked from a list while typing: they settle which of two namesakes is meant. */
  picked?: MemberId[];
}

const plain = (text: string): string => fold(asTyped(text.replaceAll('\u200b', '').replaceAll('־', '-')));

/** The start of `following` that spells this name, whatever its case and accents. */
function spelling(name: string, following: string): string | undefined {
  const folded = plain(name);
  // Taken apart, because a Korean syllable or a voiced kana may be typed in pieces.
  if (!folded || !plain(following).normalize('NFD').startsWith(folded.normalize('NFD'))) return undefined;
  for (let length = 1; length <= following.length; length++) {
    const typed = following.slice(0, length);
    if (plain(typed) === folded && endsName(following, length)) return typed;
  }
  return undefined;
}

/** A word that every name at the start of `following` has, or begins with. */
function firstWordOf(following: string): string {
  for (let length = 1; length < following.length; length++) {
    const [word] = endsName(following, length) ? nameWords(following.slice(0, length)) : [];
    // The "O" of "O'Brien" would find most of the network.
    if (word && !/^[a-z]['’]/i.test(word + following.charAt(length))) return word;
  }
  return nameWords(following)[0] ?? '';
}

/** A full name, or a friend's first name. The longest wins, then one who was picked, then a friend; a tie is nobody. */
function bestMatch(
  viewer: Viewer,
  ids: MemberId[],
  following: string,
  picked: MemberId[],
): Mention | undefined {
  const [best, second] = viewer
    .persons(ids)
    .flatMap(({ id, fullName, firstName }) => {
      const isFriend = viewer.isFriendOf(id);
      const name = spelling(fullName, following) ?? (isFriend ? spelling(firstName, following) : undefined);
      return name
        ? [{ id, name, rank: name.length * 4 + Number(picked.includes(id)) * 2 + Number(isFriend) }]
        : [];
    })
    .sort((a, b) => b.rank - a.rank);
  return best && best.rank !== second?.rank ? { id: best.id, name: best.name } : undefined;
}

/** The members whom an author's text names with an @. Undefined if it names none. */
export async function findMentions(
  { store, people }: Core,
  authorId: MemberId,
  text: string,
  picked: MemberId[] = [],
): Promise<Mention[] | undefined> {
  const found = await Promise.all(
    findAts(text)
      .slice(0, MOST_MENTIONS)
      .map(async ({ following }) => {
        const ids = await findByName(store, authorId, firstWordOf(following));
        return bestMatch(await people.around(authorId, ids), ids, following, picked);
      }),
  );
  const distinct = new Map(found.flatMap((mention) => (mention ? [[mention.name, mention] as const] : [])));
  return distinct.size > 0 ? [...distinct.values()] : undefined;
}
