// Bold, italic and lists from buttons and keys. They only type the marks that a member could type by hand.
import { isComposing, on } from './dom.js';

const BULLET = /^[-*] +/;
const WORD = /[\p{L}\p{M}\p{N}'’]/u;

/** As typing does, so that Undo takes it back. */
function type(box, start, end, text) {
  box.focus();
  box.setSelectionRange(start, end);
  if (document.execCommand(text ? 'insertText' : 'delete', false, text)) return;
  box.setRangeText(text, start, end, 'end');
  box.dispatchEvent(new Event('input', { bubbles: true }));
}

/** The selection, widened for as long as the characters beside it belong. */
function selectionIn({ value, selectionStart: start, selectionEnd: end }, belongs) {
  while (start > 0 && belongs(value[start - 1])) start--;
  while (end < value.length && belongs(value[end])) end++;
  return [start, end];
}

const linesIn = (box) => selectionIn(box, (character) => character !== '\n');

/** A mark works only around whole words, and within a line. */
function emphasise(box, mark) {
  const { value, selectionStart: caret, selectionEnd } = box;
  const isCaret = caret === selectionEnd;
  // A second press, at the end of what was typed since the first, steps out of the marks.
  if (isCaret && value[caret] === mark && /\S/.test(value[caret - 1] ?? '') && value[caret - 1] !== mark)
    return box.setSelectionRange(caret + 1, caret + 1);

  const isSpaced = !/[\p{sc=Han}\p{sc=Hira}\p{sc=Kana}\p{sc=Thai}]/u.test(value.slice(caret, selectionEnd));
  const [start, end] = selectionIn(box, (one) => one === mark || (isSpaced && WORD.test(one)));
  if (start === end) {
    type(box, start, end, mark + mark);
    return box.setSelectionRange(start + 1, start + 1);
  }
  const toggled = (words) =>
    words.length > 1 && words.startsWith(mark) && words.endsWith(mark)
      ? words.slice(1, -1)
      : mark + words + mark;
  const text = value
    .slice(start, end)
    .replace(/^([-*] +|[ \t]*)(\S(?:.*\S)?)/gm, (_, indent, words) => indent + toggled(words));
  type(box, start, end, text);
  if (!isCaret) box.setSelectionRange(start, start + text.length);
}

function toggleList(box) {
  const [start, end] = linesIn(box);
  const lines = box.value.slice(start, end).split('\n');
  const bullet = lines.every((line) => BULLET.test(line)) ? '' : '- ';
  type(box, start, end, lines.map((line) => bullet + line.replace(BULLET, '')).join('\n'));
}

const commands = {
  bold: (box) => emphasise(box, '*'),
  italic: (box) => emphasise(box, '_'),
  list: toggleList,
};

// The box keeps the focus, and a phone its keyboard.
on('mousedown', '[data-mark]', (event) => event.preventDefault());

on('click', '[data-mark]', (_event, { form, dataset }) => {
  const box = form.elements.text;
  box.focus();
  if (!box.readOnly) commands[dataset.mark](box);
});

on('keydown', 'form:has([name=format]) textarea[name=text]', (event, box) => {
  const command = { b: commands.bold, i: commands.italic }[event.key];
  if (!command || !(event.ctrlKey || event.metaKey) || event.altKey || box.readOnly) return;
  event.preventDefault();
  command(box);
});

// A new line after an item starts the next, and after an empty one ends the list.
on('beforeinput', 'form:has([data-mark]) textarea[name=text]', (event, box) => {
  if (event.inputType !== 'insertLineBreak' || isComposing(event)) return;
  const [start, end] = linesIn(box);
  const [bullet] = BULLET.exec(box.value.slice(start, box.selectionStart)) ?? [];
  if (!bullet) return;
  event.preventDefault();
  if (end - start === bullet.length) box.setRangeText('', start, end, 'end');
  else box.setRangeText(`\n${bullet}`, box.selectionStart, box.selectionEnd, 'end');
  box.dispatchEvent(new Event('input', { bubbles: true }));
});
