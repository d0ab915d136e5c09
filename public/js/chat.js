import { element, on, toast } from './dom.js';
import { draftsIn, keepOnlyDrafts } from './drafts.js';
import { memberHeader } from './request.js';
import { StreamActions, visit } from './turbo.js';
import { onLive, refresh, update } from './updates.js';
import { wording } from './wording.js';

const TYPING_EVERY_MS = 2500;
const TYPING_SHOWN_MS = 4500;

const openChat = () => document.querySelector('[data-conversation]');
const isOpen = (id) => openChat()?.dataset.conversation === String(id);

/** An answer may repeat messages that another has just brought. */
StreamActions.appendNew = function () {
  const fresh = [...this.templateContent.children].filter(({ id }) => !document.getElementById(id));
  this.targetElements[0]?.append(...fresh);
  if (fresh.some((message) => !message.matches('.mine'))) showTyping('');
};

/** Answers can overtake each other. An older one may have undone a change, which is then asked for again. */
StreamActions.setRevision = function () {
  const [chat] = this.targetElements;
  if (!chat) return;
  const isOlder = Number(this.dataset.revision) < Number(chat.dataset.revision);
  chat.dataset.revision = this.dataset.revision;
  if (isOlder) catchUp();
};

function shown() {
  const last =
    [...document.querySelectorAll('.message[id^=message-]')].at(-1)?.id.replace('message-', '') ?? 0;
  const state = new URLSearchParams({ last, revision: openChat().dataset.revision });
  if (document.hidden) state.set('hidden', 1);
  if (openChat().querySelector('.newer')) state.set('behind', 1);
  return state.toString();
}

function withdraw(chat) {
  if (draftsIn(chat).length > 0) keepOnlyDrafts(chat, wording.conversationGone);
  else visit('/messages');
}

function catchUp() {
  refresh('messages', async () => {
    if (document.getElementById('inbox')) return update('/messages');
    const status = openChat() && (await update(`/messages/${openChat().dataset.conversation}`, shown()));
    if (status === 404 && openChat()) withdraw(openChat());
    return status;
  });
}

let lastAnnounced;

function announce(conversationId, { number, from, text }) {
  if (lastAnnounced === `${conversationId}:${number}`) return;
  lastAnnounced = `${conversationId}:${number}`;
  toast(
    element(
      'a',
      { href: `/messages/${conversationId}`, 'data-announces': `${conversationId}:${number}` },
      element('b', {}, from),
      ` ${text || wording.photo}`,
    ),
  );
}

/** The message may have been deleted, or read elsewhere. */
function takeBackAnnouncement(conversationId, unread) {
  const link = document.querySelector(`[data-announces^="${conversationId}:"]`);
  if (link && link.dataset.announces !== `${conversationId}:${unread?.number}`)
    link.closest('.toast').remove();
}

onLive('ready', catchUp);
document.addEventListener('visibilitychange', () => document.hidden || catchUp());

onLive('conversation', ({ conversationId, unread }) => {
  takeBackAnnouncement(conversationId, unread);
  if (isOpen(conversationId) || document.getElementById('inbox')) catchUp();
  else if (unread) announce(conversationId, unread);
});

addEventListener('submit', () => openChat()?.setAttribute('data-shown', shown()), true);
on('sent', '#message-form', () => document.querySelector('.chat-scroll').scrollTo({ top: 0 }));

// The log keeps its distance from the end, which newer messages have just moved.
on('turbo:frame-load', '[id^=page-after-]', (_event, frame) => {
  frame.querySelector('.message')?.scrollIntoView({ block: 'center' });
  catchUp();
});

let typingTimer;

function showTyping(words) {
  document.getElementById('chat-typing')?.replaceChildren(words);
  clearTimeout(typingTimer);
  if (words) typingTimer = setTimeout(showTyping, TYPING_SHOWN_MS, '');
}

onLive('typing', ({ conversationId, name }) => isOpen(conversationId) && showTyping(wording.typing(name)));

let typedAt = 0;

on('input', '[data-conversation] #message-form textarea', (_event, { form, value }) => {
  if (!value || Date.now() - typedAt < TYPING_EVERY_MS) return;
  typedAt = Date.now();
  fetch(`${form.action}/typing`, { method: 'POST', headers: memberHeader(), redirect: 'manual' }).catch(
    () => {},
  );
});
