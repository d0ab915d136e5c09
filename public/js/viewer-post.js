// Reacting and commenting in the viewer. It holds the post's own card, so all that works on a card works here.
import { element, iconButton, toast } from './dom.js';
import { update } from './updates.js';
import { wording } from './wording.js';

/** Moves a card from the page into `holder`, and keeps its room there. Returns a function that puts it back. */
function borrow(card, holder) {
  const room = element('div');
  room.style.height = `${card.getBoundingClientRect().height}px`;
  card.replaceWith(room);
  holder.append(card);
  return () => room.replaceWith(...holder.children);
}

/** Folded, the panel shows only the card's row of actions. */
export function postPanel() {
  const folder = iconButton('close', wording.hideComments);
  const panel = element('div', { class: 'viewer-post', hidden: '' }, folder);
  const holders = new Map();
  let putBack;

  /** Whether there was anything to fold. */
  function fold() {
    if (!panel.classList.contains('unfolded')) return false;
    panel.classList.remove('unfolded');
    panel.querySelector(':scope > :not([hidden]) .actions [data-focus]')?.focus();
    return true;
  }

  async function fill(holder, postId) {
    const card = document.getElementById(`post-${postId}`);
    if (card) {
      putBack = borrow(card, holder);
      return;
    }
    holder.append(element('article', { id: `post-${postId}` }));
    const status = await update(`/posts/${postId}`);
    if (status === 200) return;
    holders.delete(postId);
    holder.remove();
    toast(status === 404 ? wording.postGone : wording.notLoaded);
  }

  function show(postId) {
    if (!postId) return;
    panel.hidden = false;
    if (!holders.has(postId)) {
      holders.set(postId, panel.appendChild(element('div')));
      fill(holders.get(postId), postId);
    }
    for (const [id, holder] of holders) holder.hidden = id !== postId;
  }

  folder.onclick = fold;
  panel.addEventListener('click', ({ target }) => {
    const card = target.closest('.actions [data-focus]')?.closest('article');
    if (!card) return;
    panel.classList.add('unfolded');
    // A phone's keyboard would cover the comments that there are to read.
    (card.querySelector('.thread') ? folder : (card.querySelector('textarea') ?? folder)).focus();
  });

  return { element: panel, show, fold, giveBack: () => putBack?.() };
}
