// Files on their way into a form: picked, pasted or dropped. They start to upload at once.
import { element, on } from './dom.js';
import { kindOf, previewOf, showTransfer, sizeInWords } from './file-preview.js';
import { announce, clearRefusal, refuse } from './forms.js';
import { isStandIn, keyOf, sizeOf } from './stand-ins.js';
import { cancel, isResumable, transferOf, upload } from './transfers.js';
import { wording } from './wording.js';

const PICKER = 'input[type=file][data-most]';
const FORM = `form:has(${PICKER})`;

/** A file input forgets its files when more are picked, so the previews hold them. */
const filesOf = new WeakMap();
const previewsIn = (form) => [...form.querySelectorAll('.attachments .attachment')];

function syncInput(form) {
  const chosen = new DataTransfer();
  for (const preview of previewsIn(form)) chosen.items.add(filesOf.get(preview));
  form.querySelector(PICKER).files = chosen.files;
}

function remove(preview) {
  for (const { src } of preview.querySelectorAll('[src]')) URL.revokeObjectURL(src);
  preview.remove();
}

function discard(preview) {
  cancel(filesOf.get(preview));
  remove(preview);
}

function listIn(form) {
  if (!form.querySelector('.attachments')) {
    const list = element('div', { class: 'attachments' });
    form.insertBefore(list, form.querySelector(':scope > :is(.composer-tools, .buttons)') ?? form.firstChild);
  }
  return form.querySelector('.attachments');
}

function addPreview(form, file) {
  const picker = form.querySelector(PICKER);
  const preview = previewOf(file, picker.multiple);
  preview.querySelector('.close').onclick = () => {
    discard(preview);
    syncInput(form);
    announce(form, 'photos');
    clearRefusal(form);
    picker.focus();
  };
  filesOf.set(preview, file);
  listIn(form).append(preview);
  if (transferOf(file)) showTransfer(preview, transferOf(file));
}

/** The server judges by content. Where the browser does not know the kind, it may be a video. */
function whyTooLarge(file, { dataset }) {
  const kind = kindOf(file);
  const limit = JSON.parse(dataset.largestByKind ?? '{}')[kind] ?? dataset.largest;
  if (file.size <= limit) return undefined;
  return kind === 'image'
    ? wording.photoTooLarge(file.name, limit / 2 ** 20)
    : wording.fileTooLarge(file.name, sizeInWords(limit));
}

/** A file that is chosen again is listed once. A phone may give it a new date, which its stand-in lacks. */
const isSame = (listed, file) =>
  isStandIn(listed)
    ? listed.name === file.name && sizeOf(listed) === file.size
    : keyOf(listed) === keyOf(file);

function attach(form, files) {
  const picker = form.querySelector(PICKER);
  clearRefusal(form);
  if (!picker.multiple) previewsIn(form).forEach(remove);
  for (const file of files) {
    previewsIn(form)
      .filter((preview) => isSame(filesOf.get(preview), file))
      .forEach(remove);
    const { most } = picker.dataset;
    const problem = previewsIn(form).length >= most ? wording.tooManyFiles(most) : whyTooLarge(file, picker);
    if (problem) {
      refuse(form, problem);
      continue;
    }
    if (isResumable(picker.name)) upload(picker.name, file, { isChosen: true });
    addPreview(form, file);
  }
  syncInput(form);
  announce(form, 'photos');
}

/** Puts these files, with their descriptions, in place of the form's own. */
export function setFiles(form, files, alts = []) {
  if (!form.querySelector(PICKER)) return;
  previewsIn(form).forEach(remove);
  for (const file of files) addPreview(form, file);
  for (const [index, alt] of form.querySelectorAll('.attachment [name=alt]').entries())
    alt.value = alts[index] ?? '';
  syncInput(form);
}

/** Empties the picker, and takes back from the server what was sent ahead. */
export function removeFiles(form) {
  previewsIn(form).forEach(discard);
  setFiles(form, []);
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
  const sent = new Set(detail.files.map(keyOf));
  for (const preview of previewsIn(form)) if (sent.has(keyOf(filesOf.get(preview)))) remove(preview);
  syncInput(form);
});

document.addEventListener('transfer', ({ detail: transfer }) => {
  for (const preview of document.querySelectorAll('.attachments .attachment')) {
    const file = filesOf.get(preview);
    if (file && keyOf(file) === transfer.key) showTransfer(preview, transfer);
  }
});

// The field for a description is for browsers without scripts. A page that is gone back to is a copy, whose
// previews hold no files: they are made again.
document.addEventListener('turbo:load', () => {
  for (const field of document.querySelectorAll('.describe')) field.remove();
  for (const { form, files } of document.querySelectorAll(PICKER)) {
    const alts = [...form.querySelectorAll('[name=alt]')].map((alt) => alt.value);
    setFiles(form, [...files], alts);
  }
});
