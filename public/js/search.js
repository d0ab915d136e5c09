import { on } from './dom.js';
import { closeOptions, suggest } from './options.js';
import { visit } from './turbo.js';

on('input', '.search > input', (_event, input) => {
  if (!input.value.trim()) return closeOptions();
  suggest(input, `/search/suggestions?q=${encodeURIComponent(input.value)}`, ({ href }) => visit(href));
});
