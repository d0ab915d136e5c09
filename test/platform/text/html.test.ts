import { expect, test } from 'vitest';
import { toHtml } from '../../../src/platform/text/html.ts';

const linksIn = (text) => [...toHtml(text).matchAll(/<a href="([^"]*)"/g)].map(([, href]) => href);

test.each([
  ['See https://example.org/@ada/1.', 'https://example.org/@ada/1'],
  ['(https://en.wikipedia.org/wiki/Ada_(name))', 'https://en.wikipedia.org/wiki/Ada_(name)'],
  ['https://example.org/a?x=1&y=2#z!', 'https://example.org/a?x=1&amp;y=2#z'],
  ['https://de.wikipedia.org/wiki/Köln, ja', 'https://de.wikipedia.org/wiki/Köln'],
  ['看https://example.org/李明。好的', 'https://example.org/李明'],
  ['“https://example.org/a”', 'https://example.org/a'],
  ['https://example.org/a…', 'https://example.org/a'],
  ['https://example.org/a؟', 'https://example.org/a'],
  ['https://example.org/a\u202egpj', 'https://example.org/a'],
  ['https://example.org/"onmouseover="x', 'https://example.org/'],
  ['At http://192.168.1.5:3000/posts/1.', 'http://192.168.1.5:3000/posts/1'],
  ['😀 www.example.org!', 'https://www.example.org'],
  ['Write to ada@example.com.', 'mailto:ada@example.com'],
])('the address in %j is linked whole, without the punctuation around it', (text, href) => {
  expect(linksIn(text)).toEqual([href]);
  expect(toHtml(text).replace(/<\/?a[^>]*>/g, '')).toBe(
    text.replaceAll('&', '&amp;').replaceAll('"', '&quot;'),
  );
});

test.each(['javascript:alert(1)', 'file:///notes.txt', 'data:text/html,hi', 'Done.It was fun', '3.14'])(
  '%j is not a link',
  (text) => expect(linksIn(text)).toEqual([]),
);

test('markup stays text, before and after a link', () => {
  expect(toHtml(`<script>'a' & "b"</script>`)).toBe(
    '&lt;script&gt;&#39;a&#39; &amp; &quot;b&quot;&lt;/script&gt;',
  );
  expect(toHtml('<b>https://example.org</b>')).toMatch(
    /^&lt;b&gt;<a [^>]+>https:\/\/example.org<\/a>&lt;\/b&gt;$/,
  );
});

test('a link tells its site nothing about the network', () => {
  expect(toHtml('https://example.org')).toContain('rel="noopener noreferrer nofollow"');
});
