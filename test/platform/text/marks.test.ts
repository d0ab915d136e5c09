import { expect, test } from 'vitest';
import { findLinks } from '../../../src/platform/text/links.ts';
import { hasAll, indexWords, queryTerms } from '../../../src/platform/text/words.ts';

test.each([
  ['Ինչո՞ւ', 'ինչու'],
  ['Բարե՛ւ', 'բարեւ'],
  ['Ափսո՜ս', 'ափսոս'],
])('the Armenian %s is found without its mark', (text, query) => {
  expect(indexWords(text)).toContain(query);
  expect(hasAll(text, queryTerms(query))).toBe(true);
});

test('a Braille blank, which looks like a space, ends a link', () => {
  expect(findLinks('https://example.org/page\u2800next')).toMatchObject([
    { href: 'https://example.org/page' },
  ]);
});
