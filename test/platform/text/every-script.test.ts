import { expect, test } from 'vitest';
import { excerpt } from '../../../src/platform/text/clean.ts';
import { directed } from '../../../src/platform/text/direction.ts';
import { findableWords, nameWords } from '../../../src/platform/text/fold.ts';
import { toHtml } from '../../../src/platform/text/html.ts';
import { findTags } from '../../../src/platform/text/tags.ts';
import { hasAll, indexWords, queryTerms } from '../../../src/platform/text/words.ts';

const ASSIGNED = Array.from({ length: 0xe0200 }, (_, point) => String.fromCodePoint(point)).filter((one) =>
  /\P{Cn}/u.test(one),
);
const all = (category) => ASSIGNED.filter((one) => category.test(one));
const INVISIBLE = all(/[\p{Default_Ignorable_Code_Point}\p{Cf}]/u);
const UNDIRECTED = INVISIBLE.filter((one) => !/\p{Bidi_Control}/u.test(one));

/** The code points of the characters for which a claim is false. */
const failing = (characters, claim) =>
  characters.filter((one) => !claim(one)).map((one) => one.codePointAt(0).toString(16));

const linksIn = (text) => [...toHtml(text).matchAll(/<a href="([^"]*)"/g)].map(([, href]) => href).join(' ');

function finds(query, text) {
  const [terms, entries] = [queryTerms(query), indexWords(text).map((word) => `${word} `)];
  const isIndexed = terms
    .flatMap(({ prefixes }) => prefixes)
    .every((start) => entries.some((entry) => entry.startsWith(start)));
  return terms.length > 0 && isIndexed && hasAll(text, terms);
}

test.each([
  ['https://example.org/page|에서', 'https://example.org/page'],
  ['https://example.org/page|', 'https://example.org/page'],
  ['https://example.org/page|. Next', 'https://example.org/page'],
  ['https://example.org|を見て', 'https://example.org'],
  ['|https://example.org/page| ok', 'https://example.org/page'],
  ['see|https://example.org/page', 'https://example.org/page'],
  ['여기|www.example.org', 'https://www.example.org'],
  ['ada@example.org|에게', 'mailto:ada@example.org'],
  ['#picnic| today', '/search?q=%23picnic'],
])('no invisible character changes where %j leads', (text, href) => {
  expect(failing(INVISIBLE, (one) => linksIn(text.replaceAll('|', one)) === href)).toEqual([]);
});

test.each(['https://exam|ple.org/page', 'https://example.or|g/page', 'https://example.org/|pa|ge'])(
  '%j leads where it reads, and all of it is the link',
  (text) => {
    const isWhole = (typed) =>
      linksIn(typed) === 'https://example.org/page' && toHtml(typed).endsWith(`>${typed}</a>`);
    expect(failing(UNDIRECTED, (one) => isWhole(text.replaceAll('|', one)))).toEqual([]);
  },
);

test.each([
  'https://fa.example.org/کتاب\u200cها',
  'https://example.org/👩\u200d🚀',
  'https://example.org/❤\ufe0f',
])('%s keeps the joiner that it is spelled with', (address) => expect(linksIn(address)).toBe(address));

test('every punctuation mark and space parts words, in posts and in names', () => {
  const parts = (one) =>
    [
      ['בית', 'ספר'],
      ['tea', 'room'],
    ].every(([first, second]) => {
      const text = first + one + second;
      return (
        [first, second, text].every((query) => finds(query, text)) && findableWords(text).includes(second)
      );
    });
  expect(failing(all(/[\p{P}\p{Z}\u200b\u200c]/u), parts)).toEqual([]);
});

test('no invisible character hides a word or a name', () => {
  const isFound = (one) =>
    [
      ['sun', 'flower'],
      ['北', '京'],
      ['อา', 'กาศ'],
    ].every(([start, end]) => {
      const words = findableWords(start + one + end);
      return (
        finds(start + end, start + one + end) && nameWords(start + end).every((word) => words.includes(word))
      );
    });
  expect(failing(INVISIBLE, isFound)).toEqual([]);
});

test.each([
  ['בית־ספר', ['בית ספר', 'בית-ספר', 'ביתספר'], ['ית']],
  ['צה״ל', ['צהל', 'צה"ל'], []],
  ['می\u200cخواهم', ['میخواهم', 'می خواهم', 'می\u200cخواهم'], []],
  ['مـــرحبا هٰذا', ['مرحبا', 'هذا'], []],
  ['Jo’s e-mail from Hawaiʻi', ['jo', "jo's", 'email', 'mail', 'hawaii'], []],
  ['col·legi Lego™', ['collegi', 'col·legi', 'lego'], ['legotm']],
  ['ｶﾞｲﾄﾞ ﾀﾜｰ', ['ガイド', 'タワー'], []],
  ['Go🇫🇷🇩🇪!', ['🇫🇷', '🇩🇪', 'go'], ['🇷🇩', '🇫🇮']],
  ['🏴󠁧󠁢󠁳󠁣󠁴󠁿', ['🏴󠁧󠁢󠁳󠁣󠁴󠁿'], ['🏴󠁧󠁢󠁷󠁬󠁳󠁿', '🏴']],
  ['👍🏽 ❤️ 1️⃣ #️⃣ ‼️ 👩‍🚀', ['👍', '❤', '1️⃣', '#️⃣', '‼️', '👩‍🚀'], ['2️⃣', '👨‍🚀']],
  ['#בית־ספר #sun\u00adflower', ['#בית־ספר', '#ביתספר', 'ספר', '#sunflower'], ['#בית', '#sun']],
])('%s is found by %j and not by %j', (text, hits, misses) => {
  expect([...hits, ...misses].filter((query) => finds(query, text))).toEqual(hits);
});

test('a tag takes in the punctuation inside a word, but none after it', () => {
  const tags = findTags('#צה״ל #ハリー・ポッター・ #one\u200btwo #می\u200cرود').map(({ tag }) => tag);
  expect(tags).toEqual(['צה״ל', 'ハリー・ポッター', 'one', 'می\u200cرود']);
});

test.each(['https://example.org/a שלום', '@Ann Lee مرحبا', '#news, @ann: שלום'])(
  'an excerpt of %j is marked as right to left',
  (text) => expect(excerpt(text)).toBe(`\u200f${text}`),
);

test('text that already runs the right way gets no mark', () => {
  const text = 'Hello שלום\nשלום https://example.org\n@Ann hello שלום\n\u200f@Ann שלום';
  expect(directed(text)).toBe(text);
});
