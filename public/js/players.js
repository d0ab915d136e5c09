// Video and sound. One plays at a time, and a live update of what is around it leaves it alone.
import { on, onPlainClick, toast } from './dom.js';
import { wording } from './wording.js';

const mediaIn = (player) => player.querySelector('video, audio');

export const clock = (seconds) =>
  `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, '0')}`;

export function pauseAll(except) {
  for (const media of document.querySelectorAll('video, audio')) if (media !== except) media.pause();
}

export function play(media) {
  if (media.error) media.load();
  // A failure to load is told by the error event, and a refusal to start leaves the controls.
  media.play().catch(() => {});
}

/** These events do not bubble. */
const onMedia = (type, handle) =>
  on(type, '.player', ({ target }, player) => target === mediaIn(player) && handle(target, player), true);

function drawButton(media, player) {
  const isPlaying = !media.paused && !media.error;
  player.classList.toggle('is-playing', isPlaying);
  player.querySelector('button')?.setAttribute('aria-label', isPlaying ? wording.pause : wording.play);
}

document.addEventListener('play', ({ target }) => pauseAll(target), true);
onMedia('play', (_media, player) => player.classList.add('is-started'));
for (const type of ['play', 'pause', 'error']) onMedia(type, drawButton);

onMedia('error', (_media, player) => {
  player.classList.remove('is-started');
  toast(wording.notPlayed);
});

onMedia('timeupdate', ({ currentTime, ended }, player) => {
  const position = player.querySelector('[type=range]');
  if (!position) return;
  position.value = ended ? 0 : currentTime;
  position.ariaValueText = clock(position.value);
  player.querySelector('.elapsed').textContent = ended ? '' : `${clock(currentTime)} / `;
});

onPlainClick('.video [data-plays]', ({ parentElement: player }) => {
  play(mediaIn(player));
  player.classList.add('is-started');
  mediaIn(player).focus({ preventScroll: true });
});

on('click', '.audio button', (_event, { parentElement: player }) => {
  if (player.matches('.is-playing')) mediaIn(player).pause();
  else play(mediaIn(player));
});

on('input', '.audio [type=range]', (_event, position) => {
  mediaIn(position.parentElement).currentTime = position.value;
});

// Without a `newElement` it is being removed, and must go.
on('turbo:before-morph-element', '.player.is-started, [data-progress]', (event) => {
  if (event.detail.newElement?.id === event.target.id && event.target.id) event.preventDefault();
});

// A page that is gone back to is a copy, in which nothing has started.
document.addEventListener('turbo:before-cache', () => {
  for (const player of document.querySelectorAll('.player.is-started')) {
    player.classList.remove('is-started');
    mediaIn(player).pause();
    drawButton(mediaIn(player), player);
  }
});

on('click', '.send-form .record', async ({ detail: clicks }, button) => {
  // This button takes the place of Send, and so gets the second half of a double click.
  if (clicks > 1) return;
  const { record } = await import('./recorder.js').catch(() => ({}));
  if (record) record(button.form);
  else toast(wording.notLoaded);
});
