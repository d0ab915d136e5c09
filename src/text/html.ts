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

/** Punctuation and direction marks that linkifyjs would take into an address. Each is one UTF-16 unit. */
const ENDS_AN_ADDRESS =
  /["<>“”„«»…。、，！？；：（）「」『』【】،؛؟۔।\u200e\u200f\u202a-\u202e\u2066-\u2069]/g;

/** Two sentences with no space between them, such as "Done.It", whose second word is also a domain ending. */
const RUN_ON = /^\p{L}+\.\p{Lu}\p{Ll}+$/u;

function findAddresses(text: string): Span[] {
  if (!/\.\S|:\/\//.test(text)) return [];
  return find(text.replace(ENDS_AN_ADDRESS, ' '), { defaultProtocol: 'https' }).filter(
    ({ href, value }) => /^(https?:\/\/|mailto:)/i.test(href) && !RUN_ON.test(value),
  );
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
