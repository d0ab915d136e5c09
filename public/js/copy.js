import { on, toast } from './dom.js';
import { wording } from './wording.js';

// The clipboard's own API needs https.
function copy(field) {
  field.select();
  if (document.execCommand('copy')) toast(wording.copied);
}

// On a field, or on a button that names one.
on('click', '[data-copy]', (_event, pressed) =>
  copy(document.getElementById(pressed.dataset.copy) ?? pressed),
);

on('click', '[data-share]', (_event, { dataset }) => {
  const field = document.getElementById(dataset.share);
  if (!navigator.share) return copy(field);
  navigator.share({ text: dataset.text, url: field.value }).catch(({ name }) => {
    if (name !== 'AbortError') copy(field);
  });
});
