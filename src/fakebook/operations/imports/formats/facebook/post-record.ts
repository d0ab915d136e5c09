import { isIP } from 'node:net';
import type { Tally } from '../tally.ts';
import { type Fields, fieldsOf, isFields, lineOf, listOf, paragraphs, textOf, timeOf } from '../values.ts';

/** What one record of a posts file says. */
interface PostRecord {
  title: string;
  /** What the member typed. */
  words: string;
  backdatedTo?: number;
  media: Fields[];
  lifeEventPhotos: Fields[];
  /** Its links, places and events, as text. */
  lines: string[];
  isMemory: boolean;
  /** Neither words nor attachments: all that is left of sharing someone else's post. */
  isBare: boolean;
}

const TITLE_LENGTH = 300;
const WORDS_LABEL = /^(message|text|post|caption)$/i;
/** Such as "3 Years Ago", "Il y a 3 ans" or "3年前". */
const YEARS_AGO = /^(\p{L}+ ){0,3}\d{1,2} ?\p{L}+( \p{L}+)?$/u;

/** Facebook stores a tagged name as `@[100001:2048:Ada Lovelace]`. */
export const wordsOf = (value: unknown): string =>
  textOf(value).replace(/@\[\d+:\d+:([^\]]{1,200})\]/g, '$1');

/** Labels are translated, but the member's words come before any other text. */
function labelledWords(labelled: Fields[]): string {
  const texts = labelled.filter((one) => !(one.media || one.dict || one.vec || 'timestamp_value' in one));
  const named = texts.find((one) => WORDS_LABEL.test(textOf(one.ent_field_name ?? one.label)));
  const words = wordsOf((named ?? texts[0])?.value);
  return isIP(words) ? '' : words;
}

/** Coordinates are not kept. */
const placeLine = ({ name, address }: Fields): string =>
  name ? `📍 ${[textOf(name), textOf(address)].filter(Boolean).join(', ')}` : '';

function linesFor(item: Fields, words = ''): string[] {
  const [link, event] = [fieldsOf(item.external_context), fieldsOf(item.life_event ?? item.event)];
  const url = textOf(link.url);
  if (url) return words.includes(url) ? [] : [[textOf(link.name), url].filter(Boolean).join('\n')];
  const texts = [event.title, event.name, event.description, item.text, link.name].map(wordsOf);
  return [...texts, placeLine(fieldsOf(item.place ?? event.place))].filter(Boolean);
}

/** Reads both the usual shape and the newer one of `label_values`, and counts what has no place here. */
export function postRecordOf(post: Fields, tally: Tally): PostRecord {
  const data = listOf(post.data).map(fieldsOf);
  const labelled = listOf(post.label_values).map(fieldsOf);
  const attached = listOf(post.attachments).flatMap((one) => listOf(fieldsOf(one).data).map(fieldsOf));
  const title = lineOf(textOf(post.title), TITLE_LENGTH);
  const words = paragraphs(data.map((item) => wordsOf(item.post))) || labelledWords(labelled);
  const media = [...attached, post, ...labelled].flatMap((item) => listOf(item.media)).filter(isFields);

  const texts = attached.map((item) => textOf(item.text)).filter(Boolean);
  const isMemory = / shared a memory/.test(title) || (texts.length > 1 && YEARS_AGO.test(texts[0] ?? ''));
  const others = attached.filter((item) => !item.media && !(isMemory && item.text));
  const unknown = others.filter((item) => Object.keys(item).length > 0 && linesFor(item).length === 0);
  tally.skip('attachment', unknown.length);
  tally.skip('tag', listOf(post.tags).length);
  return {
    ...{ title, words, media, isMemory },
    backdatedTo: data.map((item) => timeOf(item.backdated_timestamp, 1000)).find(Boolean),
    lifeEventPhotos: attached.flatMap((item) => listOf(fieldsOf(item.life_event).photos)).filter(isFields),
    lines: others.flatMap((item) => linesFor(item, words)),
    isBare: !words && media.length === 0 && unknown.length === 0,
  };
}
