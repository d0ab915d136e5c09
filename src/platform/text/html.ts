import type { Span } from './addresses.ts';
import { directionOf, findLikelyMentions, hasDirections } from './direction.ts';
import { blanked, findLinks } from './links.ts';
import { BULLET, type Emphasis, type Format, findEmphasis } from './marks.ts';
import { findNames, type Named } from './mentions.ts';
import { findTags } from './tags.ts';

const ENTITIES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => ENTITIES[character] ?? character);
}

function tagSpans(text: string): Span[] {
  return findTags(text).map(({ start, end, tag }) => ({
    start,
    end,
    href: `/search?q=%23${encodeURIComponent(tag)}`,
  }));
}

/** A stretch that is a link, or that is only kept from setting its line's direction. */
type Stretch = Omit<Span, 'href'> & { href?: string };

/** A mark, and the tag that takes its place. */
type Replaced = Omit<Span, 'href'> & { tag: string };

function markUp(html: string, href: string | undefined, isIsolated: boolean): string {
  if (!href) return isIsolated ? `<bdi>${html}</bdi>` : html;
  const attributes = href.startsWith('/')
    ? `class="tag"${isIsolated ? ' dir="auto"' : ''}`
    : `rel="noopener noreferrer nofollow" target="_blank"${isIsolated ? ' dir="ltr"' : ''}`;
  return `<a href="${escapeHtml(href)}" ${attributes}>${html}</a>`;
}

/** In a line that was cut at `length`, what was opened before the cut is closed there. */
function replacedMarks(emphasis: Emphasis[], length: number): Replaced[] {
  return emphasis
    .filter(({ open }) => open < length)
    .flatMap(({ mark, open, close }) => {
      const name = mark === '*' ? 'strong' : 'em';
      return [
        { start: open, end: open + 1, tag: `<${name}>` },
        { start: close, end: close + 1, tag: `</${name}>` },
      ];
    });
}

function lineToHtml(typed: string, emphasis: Emphasis[], mentions: Named[], isMixed: boolean): string {
  const marks = replacedMarks(emphasis, typed.length);
  const line = blanked(typed, marks).slice(0, typed.length);
  const spans: Stretch[] = [...findLinks(line), ...findNames(line, mentions), ...tagSpans(line)];
  if (isMixed) spans.push(...findLikelyMentions(line));
  const direction = isMixed ? directionOf(blanked(line, spans)) : undefined;
  let html = direction && direction !== directionOf(line) ? `<span class="runs-${direction}"></span>` : '';
  let position = 0;
  for (const span of [...marks, ...spans].sort((a, b) => a.start - b.start)) {
    const { start, end } = span;
    if ('tag' in span) html += escapeHtml(line.slice(position, start)) + span.tag;
    // A name that is only guessed at may run over a mark.
    else if (start < position || line.slice(start, end) !== typed.slice(start, end)) continue;
    else {
      // A line of only tags and mentions has nothing else to take its direction from.
      const isIsolated = isMixed && (direction !== undefined || /^\w/.test(span.href ?? ''));
      html += escapeHtml(line.slice(position, start));
      html += markUp(escapeHtml(line.slice(start, end)), span.href, isIsolated);
    }
    position = end;
  }
  return html + escapeHtml(line.slice(position));
}

/**
 * What a member typed, as HTML: all of it escaped, with web addresses, #tags and these mentions as links. A marked text
 * may hold lists, so it cannot go in a `<p>`. With `length`, only its start is given, marked as it is in the whole.
 */
export function toHtml(text: string, mentions: Named[] = [], format?: Format, length = text.length): string {
  const start = text.slice(0, length);
  const isMixed = hasDirections(start);
  if (!format) return start.replace(/[^\n]+/g, (line) => lineToHtml(line, [], mentions, isMixed));
  const wholeLines = text.split('\n');
  const lines = start.split('\n').map((line, index) => {
    const whole = wholeLines[index] ?? line;
    const indent = BULLET.exec(whole)?.[0].length ?? 0;
    const emphasis = findEmphasis(whole.slice(indent), mentions);
    const html = lineToHtml(line.slice(indent), emphasis, mentions, isMixed);
    return indent ? `<ul><li${isMixed ? ' dir="auto"' : ''}>${html}</li></ul>` : html;
  });
  // Neighbouring items are one list, which ends its own line.
  return lines.join('\n').replaceAll('</ul>\n<ul>', '').replaceAll('</ul>\n', '</ul>');
}
