import fc from 'fast-check';
import { parse } from 'node-html-parser';
import { expect, test } from 'vitest';
import { toHtml } from '../../../src/platform/text/html.ts';
import { plainText } from '../../../src/platform/text/marks.ts';

const mentions = [
  { id: 1, name: 'Ada' },
  { id: 2, name: 'Bo _Star_ Li' },
];
const marked = (text, length?) => toHtml(text, mentions, 'marked', length);
const linksIn = (html) =>
  parse(html)
    .querySelectorAll('a')
    .map((link) => [link.text, link.getAttribute('href')]);

test.each([
  ['*a* and _b c_.', '<strong>a</strong> and <em>b c</em>.'],
  ['*_both_*', '<strong><em>both</em></strong>'],
  ['_*both*_', '<em><strong>both</strong></em>'],
  ['*a _b* c_', '<strong>a _b</strong> c_'],
  ['_use snake_case_', '<em>use snake_case</em>'],
  ['(*<b>*)', '(<strong>&lt;b&gt;</strong>)'],
  ['❤️*love*', '❤️<strong>love</strong>'],
  ['这是*重要*的', '这是<strong>重要</strong>的'],
  ['*중요*합니다', '<strong>중요</strong>합니다'],
  ['นี่*สำคัญ*มาก', 'นี่<strong>สำคัญ</strong>มาก'],
  ['यह *ज़रूरी* है', 'यह <strong>ज़रूरी</strong> है'],
  ['זה ו*חשוב*', 'זה ו<strong>חשוב</strong>'],
  ['Bring:\n- *hats*\n* tea\nBye', 'Bring:\n<ul><li><strong>hats</strong></li><li>tea</li></ul>Bye'],
])('%s is shown with its marks', (text, html) => {
  expect(marked(text)).toBe(html);
});

test.each([
  'snake_case_name',
  'имя_файла_тут',
  '2*3*4',
  '2 * 3 * 4',
  '(a+b)*(c+d)*(e)',
  '__init__ and **this**',
  '*one\ntwo*',
  '*.txt and *.md',
  '-_- oh -_- ^_^ *_*',
  '*️⃣ or *️⃣',
  '-5 degrees',
  'https://example.org/_a_/*b*/c',
  'example.org/a_ or example.org/b_',
  '#_tag_ and #a_b_',
  '@Bo _Star_ Li',
])('%s stays as typed', (text) => {
  expect(marked(text)).toBe(toHtml(text, mentions));
});

test('a link keeps a last underscore of its own inside italics', () => {
  expect(linksIn(marked('_see example.org/a_ now_'))).toEqual([['example.org/a_', 'https://example.org/a_']]);
});

test('a preview has the words without their marks', () => {
  const text = '*Bring*:\n- _dry_ socks, 2*3';
  expect(plainText({ text, format: 'marked' })).toBe('Bring:\n• dry socks, 2*3');
  expect(plainText({ text })).toBe(text);
});

test('a text that is folded inside a mark keeps it', () => {
  expect(marked('- *one _two three_ four*', 11)).toBe('<ul><li><strong>one <em>two</em></strong></li></ul>');
});

const SEEDED = { seed: 1, numRuns: 500 };
const LINKS = ['https://example.org/a_b_c', 'example.org/*/x', 'a_b@example.org', '#my_tag', '@Ada'];
const WORDS = ['tea', 'שלום', '重要', 'é', '😀', 'snake_case', '2*3*4', '<i>', '&', ...LINKS];
const anyText = fc
  .array(fc.constantFrom(...WORDS, ...'***___   \n.(', '\n- ', '\u200b'), { maxLength: 30, size: 'max' })
  .map((parts) => parts.join(''));

function isWellNested(html) {
  const open = [];
  for (const [, slash, name] of html.matchAll(/<(\/?)(\w+)/g)) {
    if (!/^(strong|em|ul|li|a|bdi|span)$/.test(name)) return false;
    if (!slash) open.push(name);
    else if (open.pop() !== name) return false;
  }
  return open.length === 0;
}

test('whatever is typed, and wherever it is folded, the HTML is well nested and only marks are lost', () => {
  const words = (text) => text.replace(/[-*_\s]/g, '');
  fc.assert(
    fc.property(anyText, fc.nat(200), (text, length) => {
      const html = marked(text, length);
      expect(isWellNested(html), html).toBe(true);
      expect(words(parse(html).text)).toBe(words(text.slice(0, length)));
      expect(toHtml(text)).not.toMatch(/<(strong|em|ul)>/);
    }),
    SEEDED,
  );
});

test('marks around words change no link, address, tag or mention among them', () => {
  const phrase = fc.tuple(
    fc.array(fc.constantFrom(...WORDS), { minLength: 1, maxLength: 3 }).map((some) => some.join(' ')),
    fc.constantFrom(['', ''], ['*', '*'], ['_', '_'], ['*_', '_*'], ['_*', '*_']),
  );
  fc.assert(
    fc.property(fc.array(phrase), (phrases) => {
      const bare = phrases.map(([some]) => some).join(' ');
      const text = phrases.map(([some, [open, close]]) => open + some + close).join(' ');
      expect(plainText({ text, format: 'marked', mentions })).toBe(bare);
      expect(linksIn(marked(text))).toEqual(linksIn(toHtml(bare, mentions)));
    }),
    SEEDED,
  );
});
