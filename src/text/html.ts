import { find } from 'linkifyjs';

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

/** A stretch of a text that becomes a link. */
interface Span {
  start: number;
  end: number;
  href: string;
}

function findAddresses(text: string): Span[] {
  if (!/\.\S|:\/\//.test(text)) return [];
  return find(text, { defaultProtocol: 'https' }).filter(({ href }) => /^(https?:\/\/|mailto:)/i.test(href));
}

/** What a member typed, as HTML: all of it escaped, with web addresses as links. */
export function toHtml(text: string): string {
  let html = '';
  let position = 0;
  for (const { start, end, href } of findAddresses(text)) {
    html += escapeHtml(text.slice(position, start));
    html += `<a href="${escapeHtml(href)}" rel="noopener noreferrer nofollow" target="_blank">${escapeHtml(text.slice(start, end))}</a>`;
    position = end;
  }
  return html + escapeHtml(text.slice(position));
}
