// A message's menu, and the reply, edit or deletion that it starts. Each is also a plain link.
import { isComposing, on, onPlainClick, toast } from './dom.js';
import { wording } from './wording.js';

const HOLD_MS = 450;
const HOLD_SLACK_PX = 10;

const box = () => document.querySelector('#message-form textarea');

function openMenu(inside) {
  const menu = inside.closest('.message').querySelector('.message-menu');
  for (const other of document.querySelectorAll('.message-menu[open]')) other.open = false;
  if (menu) menu.open = true;
}

/** The touch that is being held. */
let hold;

on('pointerdown', '.message-body', ({ pointerType, clientX, clientY }, body) => {
  if (pointerType === 'mouse' || body.parentElement.querySelector('[open]')) return;
  const held = { clientX, clientY };
  held.timer = setTimeout(() => {
    held.hasOpened = true;
    openMenu(body);
  }, HOLD_MS);
  hold = held;
});

document.addEventListener(
  'pointerdown',
  () => {
    clearTimeout(hold?.timer);
    hold = undefined;
  },
  true,
);

document.addEventListener('pointermove', ({ clientX, clientY }) => {
  if (hold && Math.hypot(clientX - hold.clientX, clientY - hold.clientY) > HOLD_SLACK_PX)
    clearTimeout(hold.timer);
});

for (const type of ['pointerup', 'pointercancel'])
  document.addEventListener(type, () => clearTimeout(hold?.timer));

// Lifting the finger would otherwise be a tap, which closes the menu and opens the photo under it.
on('touchend', '.message-body', (event) => hold?.hasOpened && event.cancelable && event.preventDefault(), {
  passive: false,
});

// Android's own long press.
on('contextmenu', '.message-body', (event, body) => {
  if (!hold) return;
  event.preventDefault();
  hold.hasOpened = true;
  openMenu(body);
});

// The menu says who reacted. It opens once this click has closed all others.
on('click', '.message-reactions', (_event, tally) => setTimeout(openMenu, 0, tally));

// By a selection, since the clipboard's own API needs https. The bubble's colours stay behind.
on('click', '.message-copy', (_event, button) => {
  const bubble = button.closest('.message').querySelector('.bubble');
  const asPlainText = (event) => {
    event.preventDefault();
    event.clipboardData.setData('text/plain', String(getSelection()));
  };
  getSelection().selectAllChildren(bubble);
  document.addEventListener('copy', asPlainText);
  if (document.execCommand('copy')) toast(wording.copied);
  document.removeEventListener('copy', asPlainText);
  getSelection().removeAllRanges();
  button.closest('details').querySelector('summary').focus({ preventScroll: true });
});

on('click', '.message-links > *', (_event, item) => item.closest('details').removeAttribute('open'));

const replyField = () => document.querySelector('#chat-replying input');

/** A draft keeps only the number, so that it holds no copy of words that may be deleted. */
function drawReply() {
  const bar = document.getElementById('chat-replying');
  if (!bar) return;
  const { value } = replyField();
  const quote = bar.querySelector('.quote');
  bar.hidden = !value;
  if (quote.dataset.quotes === value) return;
  const words =
    document.querySelector(`[data-reply="${Number(value)}"] template`) ?? bar.querySelector('template');
  quote.replaceChildren(words.content.cloneNode(true));
  quote.dataset.quotes = value;
}

function replyTo(number) {
  if (!replyField()) return;
  replyField().value = number;
  drawReply();
  box().dispatchEvent(new Event('change', { bubbles: true }));
}

function endTask() {
  const frame = document.getElementById('chat-task');
  frame.removeAttribute('src');
  frame.replaceChildren();
}

function cancel() {
  if (document.querySelector('#chat-task form')) endTask();
  else replyTo('');
  box().focus();
}

onPlainClick('[data-reply]', (link) => {
  endTask();
  replyTo(link.dataset.reply);
  box().focus();
});

onPlainClick('.chat [data-cancel]', cancel);
on(
  'keydown',
  '[data-conversation] :is(.send-form, .chat-question)',
  (event) => event.key === 'Escape' && !isComposing(event) && cancel(),
);

// A reply may have been begun while the last message was on its way.
on('sent', '#message-form', ({ detail }) => {
  if (new Map(detail.fields).get('replyTo') === replyField()?.value) replyTo('');
});
on('draft', '#message-form', drawReply);
on('sent', '#chat-task form', (_event, form) => {
  const wasTyping = form.elements.text === document.activeElement;
  endTask();
  (wasTyping ? box() : document.querySelector('.chat-scroll')).focus({ preventScroll: true });
});

on('turbo:frame-load', '#chat-task', (_event, frame) => {
  frame.removeAttribute('src');
  const text = frame.querySelector('textarea');
  text?.setSelectionRange(text.value.length, text.value.length);
});

function highlight(message) {
  for (const found of document.querySelectorAll('.message.found')) found.classList.remove('found');
  message?.classList.add('found');
  message?.scrollIntoView({ block: 'center' });
}

document.addEventListener('turbo:load', () => highlight(document.querySelector('.message.found')));

// A quoted message that is on the page needs no visit.
on(
  'click',
  'a.quote[href]',
  (event, { dataset }) => {
    const message = document.getElementById(`message-${dataset.quotes}`);
    if (!message) return;
    event.preventDefault();
    highlight(message);
  },
  true,
);
