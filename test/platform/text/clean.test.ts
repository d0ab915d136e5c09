import { expect, test } from 'vitest';
import { cleanLine, cleanText, countCharacters, excerpt } from '../../../src/platform/text/clean.ts';

test('text keeps its line breaks, emoji, bars, markup and right-to-left runs', () => {
  const text = 'a | b\n\n\t<script> 👨‍👩‍👧 שלום \u200fمرحبا';
  expect(cleanText(text)).toBe(text);
});

test('line breaks become one kind, and control characters go', () => {
  expect(cleanText(' a\r\nb\rc\u0000\u001b ')).toBe('a\nb\nc');
});

test('half of a surrogate pair becomes a replacement character', () => {
  expect(cleanText('a\ud83d')).toBe('a\ufffd');
});

test.each([' \n\t', '\u200b\u200d', '\u3164', '\u2800', '\u00a0\ufeff'])('%j is blank', (text) => {
  expect(cleanText(text)).toBe('');
});

test('a name is one composed line that cannot turn its neighbours backwards', () => {
  expect(cleanLine(' Jose\u0301\n  \u202eGarcía ')).toBe('José García');
});

test('an emoji or a Chinese character counts once', () => {
  expect(countCharacters('😀𠮷李a')).toBe(4);
});

test('an excerpt is one line, cut between characters', () => {
  expect(excerpt('a\nb')).toBe('a b');
  expect(excerpt('😀'.repeat(9), 3)).toBe('😀😀😀…');
});
