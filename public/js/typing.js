import { isComposing, on } from './dom.js';

const hasKeyboard = matchMedia('(pointer: fine)');

// With a real keyboard, Enter sends a comment or a message. On a phone it makes a new line.
on('keydown', '.send-form textarea, .composer textarea', (event, { form, value }) => {
  if (event.key !== 'Enter' || event.shiftKey || isComposing(event) || event.defaultPrevented) return;
  if (!(event.ctrlKey || event.metaKey || (form.matches('.send-form') && hasKeyboard.matches))) return;
  event.preventDefault();
  if (value.trim() || form.elements.photos?.files.length) form.requestSubmit();
});

// Or a tap on Send would put a phone's keyboard away.
on('mousedown', '.send-form .send', (event) => event.preventDefault());

function fit(textarea) {
  textarea.style.height = 'auto';
  textarea.style.height = `${textarea.scrollHeight + 2}px`;
}

if (!CSS.supports('field-sizing', 'content')) {
  on('input', 'textarea', (_event, textarea) => fit(textarea));
  on('sent', '.send-form, .composer', (_event, form) => fit(form.elements.text));
}
