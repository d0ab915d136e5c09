import { cleanText } from '../../../../../platform/text/clean.ts';
import { ATTACHED, DELETED, EDITED, MEDIA_KIND, OMITTED } from './phrases.ts';

/** A message's text, with WhatsApp's markers read and taken out. */
export interface Content {
  kind: 'words' | 'media' | 'deleted' | 'system';
  text: string;
  /** The name of its attachment. Media without one was left out. */
  file?: string;
  isEdited?: boolean;
  /** The part that every export of it shares, if that is not all the text. */
  gist?: string;
}

export interface Context {
  isAndroid: boolean;
  /** Whether the line's marks and sender are those of media, should its words be unknown. */
  mayBeMedia: boolean;
  hasFile(name: string): boolean;
}

const MARK = /[\u200e\u200f]/;
const ALL_MARKS = /[\u200e\u200f\u061c\u202a-\u202e\u2066-\u2069\ufeff]/g;
/** WhatsApp's own, around markers, mentions and phone numbers. */
const ADDED_MARKS = /^[\u200e\u200f]+|[\u200e\u202a-\u202e\u2066-\u2069\ufeff]/g;

const OWN_FILE_NAME = /^[A-Z]{3}-\d{8}-WA\d{4}|^\d{8}-./;
const FILE_NAME =
  /.\.(?:jpe?g|png|gif|webp|heic|mp4|mov|3gp|opus|ogg|m4a|mp3|aac|amr|wav|pdf|vcf|txt|csv|zip|(?:doc|xls|ppt)x?)$/i;
/** What iOS writes before a document: "Menu.pdf • 2 pages". */
const DOCUMENT_DETAILS = / • [^•\n]{1,30}$/;
const PLACE = /^[^\n]{1,200}?[:：] ?(https:\/\/(?:maps\.google\.com\/\?q=|foursquare\.com\/v\/)\S+)$/;
const POLL = /^[^\p{Ll}\p{N}\s:：]{2,20} ?[:：]$/u;
const OPTION = /^[^\p{Ll}\p{N}:：]{2,20}[:：] ?(.{1,300} ?[(（].{0,20}\p{Nd}.{0,20}[)）])$/u;

export const unmarked = (text: string): string => text.replace(ALL_MARKS, '').trim();
const shown = (text: string): string => cleanText(text.replace(ADDED_MARKS, ''));

/** The text before a last `<…>`, and what stands in it. */
function lastBrackets(text: string): [before: string, inside: string] | undefined {
  const start = text.lastIndexOf('<');
  if (start === -1 || text.length - start > 400) return undefined;
  const inside = /^<([^>\n]+)>$/.exec(unmarked(text.slice(start)))?.[1];
  return inside === undefined ? undefined : [text.slice(0, start), inside.trim()];
}

function captionOf(text: string, file?: string): string {
  const caption = shown(text);
  const title = caption.replace(DOCUMENT_DETAILS, '');
  const isTitle = file?.replace(/^\d{8}-/, '') === title || (title !== caption && FILE_NAME.test(title));
  return file && isTitle ? '' : caption;
}

/** `caption <attached: F>` */
function attachedOnIos(text: string, { hasFile }: Context): Content | undefined {
  const [before = '', inside = ''] = lastBrackets(text) ?? [];
  const file = /^[^:：]{1,30}[:：](.+)$/.exec(inside)?.[1]?.trim();
  if (!file || !(hasFile(file) || OWN_FILE_NAME.test(file) || FILE_NAME.test(file)) || file.includes('/'))
    return undefined;
  return { kind: 'media', file, text: captionOf(before, file) };
}

/** `F (file attached)` and then the caption. Old iPhones wrote `F <attached>`. */
function attachedOnAndroid([first = '', ...caption]: string[], { hasFile }: Context): Content | undefined {
  if (first.length > 400) return undefined;
  const [, file, words = ''] = /^(.*\S)\s?[(（<]([^()（）<>\d]{1,40})[)）>]$/.exec(unmarked(first)) ?? [];
  if (!file) return undefined;
  const isOwn = OWN_FILE_NAME.test(file) && /\.\w{0,5}$/.test(file);
  if (!(hasFile(file) || isOwn || (/\.\w{2,5}$/.test(file) && ATTACHED.test(words)))) return undefined;
  return { kind: 'media', file, text: captionOf(caption.join('\n'), file) };
}

/** `<Media omitted>` */
function omittedInBrackets([first = '', ...caption]: string[], { isAndroid }: Context): Content | undefined {
  const phrase = /^<([\p{L}\p{M}\s’'-]{2,50})>$/u.exec(unmarked(first))?.[1];
  if (!phrase) return undefined;
  if (OMITTED.test(phrase)) return { kind: 'media', text: shown(caption.join('\n')) };
  // It is in a language that is not listed, or someone typed it. So the words are kept.
  const mayBeMarker = isAndroid && caption.length === 0 && /[^!-~]/.test(phrase) && !/^[a-z]/.test(phrase);
  return mayBeMarker ? { kind: 'media', text: shown(first) } : undefined;
}

/** `caption image omitted`, with a direction mark before the marker. */
function omittedOnIos(text: string, { isAndroid, mayBeMedia }: Context): Content | undefined {
  if (isAndroid) return undefined;
  const parts = text.split(MARK);
  const phrase = unmarked(parts.pop() ?? '');
  const isMarker =
    parts.length === 0
      ? MEDIA_KIND.test(phrase) && OMITTED.test(phrase)
      : OMITTED.test(phrase) || (mayBeMedia && /^[\p{L}\p{M}]+(?: [\p{L}\p{M}]+){0,3}$/u.test(phrase));
  return isMarker ? { kind: 'media', text: shown(parts.join('')) } : undefined;
}

/** Its options become a list. Votes change from one export to the next. */
function poll(lines: string[]): Content | undefined {
  if (lines.length < 3 || !POLL.test(unmarked(lines[0] ?? ''))) return undefined;
  const rest = lines.slice(1).map(shown).filter(Boolean);
  const options = rest.flatMap((line) => OPTION.exec(line)?.[1] ?? []);
  const question = rest.filter((line) => !OPTION.test(line)).join('\n');
  if (options.length < 2) return undefined;
  return {
    kind: 'words',
    gist: question,
    text: [`📊 ${question}`, ...options.map((option) => `- ${option}`)].join('\n'),
  };
}

function plain(raw: string, { isAndroid }: Context): Content {
  const text = shown(raw);
  // That is all there is of media that could be viewed once.
  if (text === '' || (isAndroid && text === 'null')) return { kind: 'media', text: '' };
  if (DELETED.test(text)) return { kind: 'deleted', text: '' };
  const link = PLACE.exec(text)?.[1];
  if (link) return { kind: 'words', text, gist: link };
  const isSystem = !isAndroid && raw.startsWith('\u200e') && !text.includes('\n');
  return { kind: isSystem ? 'system' : 'words', text };
}

function unedited(text: string, context: Context): Content {
  const lines = text.split('\n');
  return (
    attachedOnIos(text, context) ??
    attachedOnAndroid(lines, context) ??
    omittedInBrackets(lines, context) ??
    poll(lines) ??
    omittedOnIos(text, context) ??
    plain(text, context)
  );
}

export function contentOf(raw: string, context: Context): Content {
  const text = raw.trimEnd();
  const [before = '', inside = ''] = lastBrackets(text) ?? [];
  // On iOS, a marker in any language follows a direction mark.
  const isMarker = EDITED.test(inside) || (MARK.test(before.slice(-1)) && !OMITTED.test(inside));
  if (!isMarker || /[:：]/.test(inside) || !unmarked(before)) return unedited(text, context);
  return { ...unedited(before.replace(/[\u200e\u200f]$/, '').trimEnd(), context), isEdited: true };
}

export const systemLine = (raw: string): Content => ({ kind: 'system', text: shown(raw) });
