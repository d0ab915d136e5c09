// Photos at full size, in a strip that snaps: swiping is the browser's own scrolling.
import { element, iconButton, onPlainClick } from './dom.js';
import { wording } from './wording.js';

// Back closes the photo, and not the page under it. Turbo must not act on that step too.
let hasOwnStep = false;

addEventListener('popstate', (event) => {
  if (!hasOwnStep) return;
  hasOwnStep = false;
  event.stopImmediatePropagation();
  document.querySelector('.viewer')?.close();
});

document.addEventListener('turbo:visit', () => {
  hasOwnStep = false;
});

function slideOf(link) {
  const { alt, dataset } = link.querySelector('img');
  const caption = element('figcaption', { dir: 'auto' }, 'described' in dataset ? alt : '');
  if (link.closest('.tiles')) caption.append(' ', element('a', { href: link.href }, wording.seePost));
  return element('figure', {}, element('img', { loading: 'lazy', src: link.dataset.large, alt }), caption);
}

onPlainClick('[data-gallery] .photo', (opener) => {
  const links = [...opener.closest('[data-gallery]').querySelectorAll('.photo')];
  const strip = element(
    'div',
    { class: 'strip', tabindex: 0, role: 'group', 'aria-label': wording.viewer },
    ...links.map(slideOf),
  );
  const position = element('p', { class: 'position', 'aria-live': 'polite' });
  const close = iconButton('close', wording.close);
  const [previous, next] = [iconButton('back', wording.previous), iconButton('onward', wording.next)];
  const arrows = links.length > 1 ? [position, previous, next] : [];
  const attributes = { class: 'viewer', 'aria-label': wording.viewer, 'data-turbo-temporary': '' };
  const dialog = element('dialog', attributes, close, strip, ...arrows);

  const current = () => Math.round(strip.scrollLeft / strip.clientWidth);
  const showPosition = () => position.replaceChildren(wording.position(current() + 1, links.length));
  const go = (index) => strip.scrollTo({ left: ((index + links.length) % links.length) * strip.clientWidth });

  strip.onscroll = showPosition;
  strip.onclick = ({ target }) => target.matches('figure') && dialog.close();
  previous.onclick = () => go(current() - 1);
  next.onclick = () => go(current() + 1);
  close.onclick = () => dialog.close();
  history.pushState(history.state, '');
  hasOwnStep = true;
  dialog.onclose = () => {
    dialog.remove();
    if (hasOwnStep) history.back();
  };
  dialog.onkeydown = (event) => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!step) return;
    event.preventDefault();
    go(current() + step);
  };

  document.body.append(dialog);
  dialog.showModal();
  go(links.indexOf(opener));
  showPosition();
});
