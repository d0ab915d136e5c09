import { expect, test } from 'vitest';
import { findTags } from '../../../src/platform/text/tags.ts';

test.each([
  ['#Fête and #Fe\u0302te', ['Fête', 'Fe\u0302te']],
  ['#简体中文', ['简体中文']],
  ['今天#天气', ['天气']],
  ['#हिन्दी #עברית', ['हिन्दी', 'עברית']],
  ['(#tag) "#quoted", #end.', ['tag', 'quoted', 'end']],
  ['#one/#two', ['one', 'two']],
  ['https://example.org/Café#menu and example.org/#/page', []],
  ['see https://example.org/a #real', ['real']],
  ['C#sharp, we are #1, &#x27;', []],
])('the tags of %j are %j', (text, tags) => {
  expect(findTags(text).map(({ tag }) => tag)).toEqual(tags);
});
