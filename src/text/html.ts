import { findAddresses, type Span } from './addresses.ts';
import { findAts } from './mentions.ts';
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
      ({ name }) =>
        following.startsWith(name) && !/^[\p{sc=Latin}\p{sc=Cyrillic}]/u.test(following.slice(name.length)),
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

/** What a member typed, as HTML: all of it escaped, with web addresses, #tags and these mentions as links. */
export function toHtml(text: string, mentions: Named[] = []): string {
  const spans = [...findAddresses(text), ...mentionSpans(text, mentions), ...tagSpans(text)];
  let html = '';
  let position = 0;
  for (const { start, end, href } of spans.sort((a, b) => a.start - b.start)) {
    if (start < position) continue;
    const attributes = href.startsWith('/')
      ? 'class="tag"'
      : 'rel="noopener noreferrer nofollow" target="_blank"';
    html += escapeHtml(text.slice(position, start));
    html += `<a href="${escapeHtml(href)}" ${attributes}>${escapeHtml(text.slice(start, end))}</a>`;
    position = end;
  }
  return html + escapeHtml(text.slice(position));
}
