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

function lineAt(text: string, place: number): string {
  return text
    .slice(text.lastIndexOf('\n', place) + 1)
    .split('\n', 1)
    .join();
}

/** What a member typed, as HTML: all of it escaped, with web addresses, #tags and these mentions as links. */
export function toHtml(text: string, mentions: Named[] = []): string {
  const spans: Marked[] = [...findLinks(text), ...mentionSpans(text, mentions), ...tagSpans(text)];
  const isMixed = hasDirections(text);
  if (isMixed) spans.push(...findLikelyMentions(text));
  const prose = isMixed ? blanked(text, spans) : '';
  let html = '';
  let position = 0;
  for (const { start, end, href } of spans.sort((a, b) => a.start - b.start)) {
    if (start < position) continue;
    const direction = isMixed ? directionOf(lineAt(prose, start)) : undefined;
    // A line of only tags and mentions has nothing else to take its direction from.
    const isIsolated = isMixed && (direction !== undefined || /^\w/.test(href ?? ''));
    html += escapeHtml(text.slice(position, start));
    if (direction && direction !== directionOf(lineAt(text, start)))
      html += `<span class="runs-${direction}"></span>`;
    html += markUp(escapeHtml(text.slice(start, end)), href, isIsolated);
    position = end;
  }
  return html + escapeHtml(text.slice(position));
}
