// Photos on their way into a form: picked, pasted or dropped, each with a preview and a description.
import { element, iconButton, on } from './dom.js';
import { announce, clearRefusal, refuse } from './forms.js';
import { wording } from './wording.js';

const PICKER = 'input[type=file][name=photos]';
const FORM = `form:has(${PICKER})`;

/** A file input forgets its files when more are picked, so the previews hold them. */
const filesOf = new WeakMap();
const previewsIn = (form) => [...form.querySelectorAll('.attachments .attachment')];

function syncInput(form) {
  const transfer = new DataTransfer();
  for (const preview of previewsIn(form)) transfer.items.add(filesOf.get(preview));
  form.querySelector(PICKER).files = transfer.files;
}

function remove(preview) {
  URL.revokeObjectURL(preview.firstChild.src);
  preview.remove();
}

function previewOf(file, form, isDescribed) {
  const image = element('img', { src: URL.createObjectURL(file), alt: '', width: 72, height: 72 });
  // Most browsers cannot draw a HEIC photo, though the server can.
  image.onerror = () => image.replaceWith(element('span', { class: 'file-name' }, file.name));
  const label = wording.describeFile(file.name);
  const alt = element('input', {
    name: 'alt',
    dir: 'auto',
    placeholder: wording.describe,
    'aria-label': label,
  });
  const button = iconButton('close', wording.removeFile(file.name));
  const preview = element('div', { class: 'attachment' }, image, isDescribed ? alt : '', button);
  button.onclick = () => {
    remove(preview);
    syncInput(form);
    announce(form, 'photos');
    clearRefusal(form);
    form.querySelector(PICKER).focus();
  };
  filesOf.set(preview, file);
  return preview;
}

function listIn(form) {
  if (!form.querySelector('.attachments')) {
    const list = element('div', { class: 'attachments' });
    form.insertBefore(list, form.querySelector(':scope > :is(.composer-tools, .buttons)') ?? form.firstChild);
  }
  return form.querySelector('.attachments');
}

function attach(form, files) {
  const { multiple, dataset } = form.querySelector(PICKER);
  clearRefusal(form);
  if (!multiple) previewsIn(form).forEach(remove);
  for (const file of files) {
    if (file.size > dataset.largest)
      refuse(form, wording.photoTooLarge(file.name, dataset.largest / 2 ** 20));
    else if (previewsIn(form).length >= dataset.most) refuse(form, wording.tooManyPhotos(dataset.most));
    else listIn(form).append(previewOf(file, form, multiple));
  }
  syncInput(form);
  announce(form, 'photos');
}

/** Puts these photos, with their descriptions, in place of the form's own. */
export function setPhotos(form, files, alts = []) {
  if (!form.querySelector(PICKER)) return;
  previewsIn(form).forEach(remove);
  for (const file of files) listIn(form).append(previewOf(file, form, form.querySelector(PICKER).multiple));
  for (const [index, alt] of form.querySelectorAll('.attachment [name=alt]').entries())
    alt.value = alts[index] ?? '';
  syncInput(form);
}

on('change', PICKER, (_event, input) => attach(input.form, [...input.files]));

on('paste', FORM, (event, form) => {
  // Office programs copy a picture of the text along with the text.
  if (event.clipboardData.files.length === 0 || event.clipboardData.types.includes('text/rtf')) return;
  event.preventDefault();
  attach(form, [...event.clipboardData.files]);
});

on('dragover', FORM, (event, form) => {
  if (!event.dataTransfer.types.includes('Files')) return;
  event.preventDefault();
  form.classList.add('is-drop-target');
});

on('dragleave', FORM, (_event, form) => form.classList.remove('is-drop-target'));

on('drop', FORM, (event, form) => {
  form.classList.remove('is-drop-target');
  if (event.dataTransfer.files.length === 0) return;
  event.preventDefault();
  attach(form, [...event.dataTransfer.files]);
});

on('sent', FORM, ({ detail }, form) => {
  previewsIn(form).slice(0, detail.files.length).forEach(remove);
  syncInput(form);
});

// The field for a description is for browsers without scripts. A page that is gone back to is a copy, whose
// previews hold no files: they are made again.
document.addEventListener('turbo:load', () => {
  for (const field of document.querySelectorAll('.describe')) field.remove();
  for (const { form, files } of document.querySelectorAll(PICKER)) {
    const alts = [...form.querySelectorAll('[name=alt]')].map((alt) => alt.value);
    setPhotos(form, [...files], alts);
  }
});
