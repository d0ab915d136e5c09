// What Turbo's frames and streams need beyond their defaults: the keyboard's place, typed text, and failures.
import { focusOn, on, toast } from './dom.js';
import { config } from './turbo.js';
import { wording } from './wording.js';

// A disabled button would lose the focus.
config.forms.submitter = 'aria-disabled';

on('turbo:before-morph-element', '[data-keep]', (event) => event.preventDefault());

on('turbo:before-morph-attribute', '*', (event) => {
  if (['open', 'tabindex'].includes(event.detail.attributeName)) event.preventDefault();
});

document.addEventListener('turbo:before-stream-render', ({ detail }) => {
  const { render } = detail;
  detail.render = async (stream) => {
    // Answers can overtake each other.
    if (Number(stream.dataset.readAt) < Number(stream.targetElements[0]?.dataset.readAt)) return;
    // A post whose answer was lost is already on a page that was loaded since.
    if (stream.target === 'fresh-posts')
      for (const { id } of stream.templateContent.children) document.getElementById(id)?.remove();
    const focused = document.activeElement;
    const around = [];
    for (let parent = focused.parentElement; parent; parent = parent.parentElement) around.push(parent);
    await render(stream);
    if (document.activeElement === document.body)
      document.getElementById(focused.id)?.focus({ preventScroll: true });
    if (!focused.isConnected && document.activeElement === document.body)
      focusOn(around.find((parent) => parent.isConnected && parent.offsetHeight));
    document.dispatchEvent(new Event('updated'));
  };
});

on('turbo:frame-load', 'turbo-frame[id^=page-]', (_event, frame) => {
  if (document.activeElement === document.body) focusOn(frame.querySelector('article, li, .message, .photo'));
  // Or going back to this page would load it again.
  frame.removeAttribute('src');
  document.dispatchEvent(new Event('updated'));
});

for (const failure of ['turbo:frame-missing', 'turbo:fetch-request-error']) {
  on(failure, 'turbo-frame', (event, frame) => {
    if (event.target !== frame) return;
    event.preventDefault();
    if (frame.id.startsWith('page-')) toast(wording.notLoaded);
  });
}
