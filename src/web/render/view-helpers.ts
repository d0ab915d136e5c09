// Templates see everything that this file exports as `show`: `show.count(3, 'comment')`.

import type { ConversationView } from '../../fakebook/content/messages/inbox.ts';
import type { Person } from '../../fakebook/model/person.ts';

export { hasFixedAudience } from '../../fakebook/content/posts/placement.ts';
export { CARD_WINDOW } from '../../fakebook/content/posts/reader.ts';
export { andOthers, describeNotification } from '../../fakebook/delivery/notifications/wording.ts';
export { isAnnouncement } from '../../fakebook/model/announcement.ts';
export { attachmentsOf } from '../../fakebook/model/attachment.ts';
export { attachedLabel, labelOf, shownName } from '../../fakebook/model/attachment-labels.ts';
export { conversionFault } from '../../fakebook/model/conversion-faults.ts';
export { audiences } from '../../fakebook/model/labels.ts';
export { importLimits, limits } from '../../fakebook/model/limits.ts';
export { reactionLabels } from '../../fakebook/model/reaction.ts';
export { COLOURS } from '../../fakebook/storage/network-settings.ts';
export { formatCursor as cursor } from '../../fakebook/storage/paging.ts';
export { excerpt } from '../../platform/text/clean.ts';
export { directed } from '../../platform/text/direction.ts';
export { toHtml as text } from '../../platform/text/html.ts';
export { mustStayAsTyped, plainText } from '../../platform/text/marks.ts';
export { addressesOf, duration, fileFacts } from './attachments.ts';
export { cardKey } from './card-key.ts';
export { formatCardState } from './card-state.ts';
export { summaryOf } from './event-times.ts';
export { familySections, sections } from './sections.ts';
export { srcset } from './srcset.ts';

const FOLD_AFTER_CHARACTERS = 600;
const FOLD_AFTER_LINES = 10;

const numbers = new Intl.NumberFormat('en');
const lists = new Intl.ListFormat('en-GB');
const graphemes = new Intl.Segmenter('en');

export function count(number: number, one: string, many = `${one}s`): string {
  return `${numbers.format(number)} ${number === 1 ? one : many}`;
}

export { byteSize as bytes } from '../../platform/text/byte-size.ts';

/** The options of a list of time zones. Intl's own leaves out UTC, and other names that may have been chosen. */
export function zonesWith(chosen?: string): [zone: string, label: string][] {
  const zones = new Set([chosen || 'UTC', 'UTC', ...Intl.supportedValuesOf('timeZone')]);
  return [...zones].sort().map((zone) => [zone, zone.replaceAll('_', ' ')]);
}

export const names = (people: Person[]): string => lists.format(people.map((person) => person.firstName));

export function titleOf({ kind, name, others }: ConversationView): string {
  return (
    (kind === 'group' ? (name ?? names(others)) : (others[0]?.fullName ?? 'Former member')) || 'Only you'
  );
}

/** All that is shown of a person, for the key of a cached fragment. */
export const personKey = (person?: Person): string =>
  `${person?.id} ${person?.picture} ${person?.firstName}\n${person?.fullName}`;

function firstLetter(word: string): string {
  return /^[A-Za-z][ -~]/.test(word)
    ? word.charAt(0)
    : (graphemes.segment(word).containing(0)?.segment ?? '');
}

export function initials({ fullName }: Person): string {
  const lastSpace = fullName.lastIndexOf(' ');
  return (
    firstLetter(fullName) + (lastSpace < 0 ? '' : firstLetter(fullName.slice(lastSpace + 1)))
  ).toUpperCase();
}

/** The start of a long text, cut between words so that no link is halved. Undefined if the text is short. */
export function folded(text: string): string | undefined {
  const start = text.slice(0, FOLD_AFTER_CHARACTERS).split('\n', FOLD_AFTER_LINES).join('\n');
  if (text.length - start.length < 100 && !text.includes('\n', start.length + 1)) return undefined;
  const isMidWord = /\S/.test(text.charAt(start.length));
  const whole = isMidWord ? start.replace(/\s\S*$/, '') : start;
  return whole.replace(/[\ud800-\udbff]$/, '').trimEnd();
}
