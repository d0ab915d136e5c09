import { on, toast } from './dom.js';
import { wording } from './wording.js';

// The clipboard's own API needs https.
on('click', '[data-copy]', (_event, field) => {
  field.select();
  if (document.execCommand('copy')) toast(wording.copied);
});
