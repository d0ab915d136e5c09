// Tells what is on its way from what is still being written, while both are in the same form.
import { on } from './dom.js';

/** Each form's sends. The first is under way. */
export const queues = new Map();

export const filesIn = (data) => [...data.values()].filter((value) => value.name);

/** The text in the box after what is on its way. A send that has been typed over no longer counts as in the box. */
function textBeyond(form) {
  let rest = form.elements.text?.value ?? '';
  for (const send of queues.get(form) ?? []) {
    send.isInBox &&= rest.startsWith(send.text);
    if (send.isInBox) rest = rest.slice(send.text.length);
  }
  return rest;
}

/** What is in the form and is not already on its way. */
export function unsentIn(form, submitter) {
  const data = new FormData(form, submitter);
  const sends = queues.get(form) ?? [];
  if (data.has('text')) data.set('text', textBeyond(form));
  const alreadySent = sends.flatMap((send) => send.files).length;
  for (const name of alreadySent > 0 ? ['attachments', 'alt'] : []) {
    const rest = data.getAll(name).slice(alreadySent);
    data.delete(name);
    for (const value of rest) data.append(name, value);
  }
  // A quote or a poll goes with one send only.
  for (const [name, value] of sends.flatMap((send) => send.fields))
    if (['replyTo', 'options'].includes(name) && data.get(name) === value) data.delete(name);
  return data;
}

// At each key, because what is typed over a send may come to start with the same words.
on('input', 'form[data-sending]', (_event, form) => textBeyond(form));
