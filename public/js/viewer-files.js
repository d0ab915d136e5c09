// Saving and sharing the photo in view. What is shared is the file: its address opens only for members.
import { element, iconButton, toast } from './dom.js';
import { wording } from './wording.js';

const TYPE = 'image/webp';

const nameOf = (address) => `photo-${address.split('/').at(-2).slice(0, 8)}.webp`;

async function fetchFile(address) {
  const response = await fetch(address);
  if (!response.ok) throw new Error(`The photo answered ${response.status}.`);
  return new File([await response.blob()], nameOf(address), { type: TYPE });
}

/** The buttons, and `offer` to tell them which photo is in view. */
export function fileButtons() {
  const save = element(
    'a',
    { class: 'icon-button', 'aria-label': wording.savePhoto, title: wording.savePhoto },
    ...iconButton('download', '').children,
  );
  const share = Object.assign(iconButton('share-file', wording.sharePhoto), { title: wording.sharePhoto });
  const canShare = navigator.canShare?.({ files: [new File([''], 'photo.webp', { type: TYPE })] });
  let fetching;

  share.onclick = async () => {
    try {
      fetching ??= fetchFile(save.href);
      await navigator.share({ files: [await fetching] });
    } catch ({ name }) {
      // Browsers share only just after a press, and a slow fetch can outlast that.
      if (name === 'NotAllowedError') return toast(wording.shareAgain);
      fetching = undefined;
      if (name !== 'AbortError' && name !== 'InvalidStateError') toast(wording.notShared);
    }
  };

  function offer(address) {
    Object.assign(save, { href: address, download: nameOf(address) });
    fetching = undefined;
  }

  return { buttons: canShare ? [save, share] : [save], offer };
}
