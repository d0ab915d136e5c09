// Saving and sharing what is in view. What is shared is the file: its address opens only for members.
import { element, iconButton, toast } from './dom.js';
import { wording } from './wording.js';

/** What browsers will share, with the extension that each must have. An original may be none of these. */
const SHAREABLE = {
  'image/jpeg': 'jpg',
  'image/png': 'png',
  'image/gif': 'gif',
  'image/webp': 'webp',
  'video/mp4': 'mp4',
};
/** A file to share is held in memory. */
const MOST_BYTES = 200e6;

const words = {
  photo: { save: 'savePhoto', share: 'sharePhoto', again: 'shareAgain', failed: 'notShared' },
  video: { save: 'saveVideo', share: 'shareVideo', again: 'videoShareAgain', failed: 'videoNotShared' },
};

/** The first of a slide's files that can be shared. */
async function fetchFile({ files, kind }) {
  for (const address of files) {
    const response = await fetch(address);
    const type = response.headers.get('Content-Type');
    if (response.ok && SHAREABLE[type] && response.headers.get('Content-Length') <= MOST_BYTES)
      return new File([await response.blob()], `${kind}.${SHAREABLE[type]}`, { type });
    response.body?.cancel();
  }
  throw new Error('There is no file to share.');
}

const name = (button, label) => Object.assign(button, { ariaLabel: label, title: label });

/** The buttons, and `offer` to tell them which slide is in view. */
export function fileButtons() {
  const save = element('a', { class: 'icon-button', download: '' }, ...iconButton('download', '').children);
  const share = iconButton('share-file', '');
  const canShare = navigator.canShare?.({ files: [new File([''], 'photo.jpg', { type: 'image/jpeg' })] });
  let slide;
  let fetching;

  share.onclick = async () => {
    try {
      fetching ??= fetchFile(slide);
      await navigator.share({ files: [await fetching] });
    } catch (error) {
      // Browsers share only just after a press, and a slow fetch can outlast that.
      if (error.name === 'NotAllowedError') return toast(wording[words[slide.kind].again]);
      fetching = undefined;
      if (!['AbortError', 'InvalidStateError'].includes(error.name)) toast(wording[words[slide.kind].failed]);
    }
  };

  function offer(shown) {
    slide = shown;
    fetching = undefined;
    [save.href] = slide.files;
    name(save, wording[words[slide.kind].save]);
    name(share, wording[words[slide.kind].share]);
  }

  return { buttons: canShare ? [save, share] : [save], offer };
}
