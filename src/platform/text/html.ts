import type { Span } from './addresses.ts';
import { directionOf, findLikelyMentions, hasDirections } from './direction.ts';
import { blanked, findLinks } from './links.ts';
import { findAts } from './mentions.ts';
import { endsName } from './name-endings.ts';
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

interface Named {
  id: number;
  name: string;
}

function mentionSpans(text: string, mentions: Named[]): Span[] {
  if (mentions.length === 0) return [];
  const longestFirst = mentions.toSorted((a, b) => b.name.length - a.name.length);
  return findAts(text).flatMap(({ start, following }) => {
    const mention = longestFirst.find(
      ({ name }) => following.startsWith(name) && endsName(following, name.length),
    );
    return mention ? [{ start, end: start + 1 + mention.name.length, href: `/users/${mention.id}` }] : [];
  });
}

function tagSpans(text: string): Span[] {
  return findTags(text).map(({ start, end, tag }) => ({
    start,
    end,
    href: `/search?q=%23${encodeURIComponent(tag)}`,
  }));
}

/** A stretch that is a link, or that is only kept from setting its line's direction. */
type Marked = Omit<Span, 'href'> & { href?: string };

function markUp(html: string, href: string | undefined, isIsolated: boolean): string {
  if (!href) return isIsolated ? `<bdi>${html}</bdi>` : html;
  const attributes = href.startsWith('/')
    ? `class="tag"${isIsolated ? ' dir="auto"' : ''}`
    : `rel="noopener noreferrer nofollow" target="_blank"${isIsolated ? ' dir="ltr"' : ''}`;
  return `<a href="${escapeHtml(href)}" ${attributes}>${html}</a>`;
}

function lineToHtml(line: string, mentions: Named[], isMixed: boolean): string {
  const spans: Marked[] = [...findLinks(line), ...mentionSpans(line, mentions), ...tagSpans(line)];
  if (isMixed) spans.push(...findLikelyMentions(line));
  const direction = isMixed ? directionOf(blanked(line, spans)) : undefined;
  let html = direction && direction !== directionOf(line) ? `<span class="runs-${direction}"></span>` : '';
  let position = 0;
  for (const { start, end, href } of spans.sort((a, b) => a.start - b.start)) {
    if (start < position) continue;
    // A line of only tags and mentions has nothing else to take its direction from.
    const isIsolated = isMixed && (direction !== undefined || /^\w/.test(href ?? ''));
    html += escapeHtml(line.slice(position, start));
    html += markUp(escapeHtml(line.slice(start, end)), href, isIsolated);
    position = end;
  }
  return html + escapeHtml(line.slice(position));
}

/** What a member typed, as HTML: all of it escaped, with web addresses, #tags and these mentions as links. */
export function toHtml(text: string, mentions: Named[] = []): string {
  const isMixed = hasDirections(text);
  return text.replace(/[^\n]+/g, (line) => lineToHtml(line, mentions, isMixed));
}
