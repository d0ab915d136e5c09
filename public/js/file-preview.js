// One chosen file in a form: its picture, its description or name, and how far its upload has come.
import { element, iconButton } from './dom.js';
import { isStandIn, sizeOf } from './stand-ins.js';
import { wording } from './wording.js';

const RAW_PHOTO = /\.(arw|cr[23w]|dng|nef|nrw|orf|pef|raf|rw2|srw)$/i;

/** `image`, `video`, `audio` or `document`, as far as the browser knows. */
export function kindOf({ type, name }) {
  if (RAW_PHOTO.test(name)) return 'document';
  // Windows has no type for an iPhone's photos.
  if (!type && /\.(hei[cf]|jpe?g)$/i.test(name)) return 'image';
  if (/^(application\/(pdf|zip|msword|vnd\.(openxml|oasis))|image\/svg)/.test(type)) return 'document';
  return /^(image|video|audio)\//.exec(type)?.[1];
}

export function sizeInWords(bytes) {
  const units = ['kilobyte', 'megabyte', 'gigabyte'];
  const power = Math.max(1, units.filter((_, index) => bytes >= 1024 ** (index + 1)).length);
  const format = { style: 'unit', unit: units[power - 1], maximumFractionDigits: 1 };
  return Math.max(0.1, bytes / 1024 ** power).toLocaleString(document.documentElement.lang, format);
}

function pictureOf(file, kind) {
  const look = { class: 'attachment-picture' };
  const icon = element('span', look, iconButton(kind === 'video' ? 'play' : 'file', '').firstChild);
  if (isStandIn(file) || !['image', 'video'].includes(kind)) return icon;
  const src = URL.createObjectURL(file);
  const picture =
    kind === 'image'
      ? element('img', { ...look, loading: 'lazy', alt: '', src })
      : element('video', { ...look, preload: 'metadata', 'aria-hidden': 'true', tabindex: -1, src });
  // Most browsers cannot draw a HEIC photo or an old camera's film, though the server can.
  picture.onerror = () => {
    URL.revokeObjectURL(src);
    picture.replaceWith(icon);
  };
  // One that lacks the codec may still load the sound.
  picture.onloadedmetadata = () => picture.videoWidth || picture.onerror();
  return picture;
}

/** Every file of a list has the field, since descriptions are matched to files by their order. */
function altFor(file, isPicture) {
  const label = { placeholder: wording.describe, 'aria-label': wording.describeFile(file.name), dir: 'auto' };
  return element('input', { name: 'alt', ...(isPicture ? label : { type: 'hidden' }) });
}

export function previewOf(file, isInList) {
  const kind = kindOf(file);
  const isHeard = kind === 'audio' && !isStandIn(file);
  const isDescribed = isInList && kind === 'image';
  const about = element('div', { class: 'attachment-about' }, isInList ? altFor(file, isDescribed) : '');
  if (isHeard)
    about.append(element('audio', { controls: '', 'aria-label': file.name, src: URL.createObjectURL(file) }));
  else if (!isDescribed)
    about.append(
      element('p', { class: 'attachment-name', dir: 'auto' }, file.name),
      element('p', { class: 'hint' }, sizeInWords(sizeOf(file))),
    );
  if (RAW_PHOTO.test(file.name)) about.append(element('p', { class: 'hint' }, wording.rawPhoto));
  about.append(
    element('progress', { hidden: '', 'aria-label': wording.sendingFile(file.name) }),
    element('p', { class: 'hint attachment-state', role: 'status' }),
  );
  const picture = isHeard ? '' : pictureOf(file, kind);
  return element(
    'div',
    { class: 'attachment', 'data-kind': kind ?? '' },
    picture,
    about,
    iconButton('close', wording.removeFile(file.name)),
  );
}

export function showTransfer(preview, { state, sent, size, refusal }) {
  const [progress, note] = ['progress', '.attachment-state'].map((part) => preview.querySelector(part));
  const words = state === 'waiting' ? wording.waiting : (refusal?.message ?? '');
  preview.dataset.state = state;
  progress.hidden = !['sending', 'waiting'].includes(state);
  progress.value = sent / (size || 1);
  if (note.textContent !== words) note.textContent = words;
}
