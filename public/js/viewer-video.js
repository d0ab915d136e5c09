// Videos among the viewer's photos. The one in view plays, and swiping on stops it.
import { element } from './dom.js';
import { play } from './players.js';

/** The browser's own controls, at the foot of a video. */
const CONTROLS_HEIGHT = 80;

export function showVideos(stage) {
  stage.on('contentLoad', (event) => {
    const { video, poster } = event.content.data;
    if (!video) return;
    event.preventDefault();
    const copy = video.cloneNode();
    if (poster) copy.poster = poster;
    event.content.element = element('div', { class: 'pswp__content player video' }, copy);
  });
  stage.on('contentActivate', ({ content }) => content.data.video && play(content.element.firstChild));
  for (const type of ['contentDeactivate', 'contentDestroy'])
    stage.on(type, ({ content }) => content.element?.querySelector('video')?.pause());

  // Dragging along the timeline is not a swipe.
  stage.on('pointerDown', (event) => {
    const { target, clientY } = event.originalEvent;
    if (target.matches('video') && clientY > target.getBoundingClientRect().bottom - CONTROLS_HEIGHT)
      event.preventDefault();
  });
  stage.addFilter('preventPointerEvent', (prevents, { target }) => prevents && !target.matches?.('video'));
}
