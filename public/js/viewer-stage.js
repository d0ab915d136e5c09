// Zooming, panning and swiping, by PhotoSwipe. Its own buttons and styles are not used.
import PhotoSwipe from 'photoswipe';
import { showVideos } from './viewer-video.js';
import { wording } from './wording.js';

const ZOOM_STEP = 2.5;
const ZOOM_KEYS = { '+': 1.5, '=': 1.5, '-': 1 / 1.5 };
const BAR_HEIGHT = 60;
/** How far past its top a tall picture is pulled, against friction, to close it. */
const PULL_TO_CLOSE = 50;

export function slideOf(link) {
  const image = link.querySelector('img');
  const { own, copy, ofPost } = link.dataset;
  const video = link.closest('.video')?.querySelector('video');
  const slide = {
    files: own ? [own, copy] : [copy],
    caption: image && 'described' in image.dataset ? image.alt : '',
    postId: ofPost,
  };
  if (video) return { ...slide, kind: 'video', html: '', video, poster: image?.src };
  return {
    ...slide,
    kind: 'photo',
    src: link.dataset.large,
    msrc: image.currentSrc || undefined,
    width: Number(image.getAttribute('width')),
    height: Number(image.getAttribute('height')),
    alt: image.alt,
    isTall: 'tall' in link.dataset,
  };
}

/** A tall picture is read like a page: as wide as the screen, from the top. */
function readTallPictures(stage) {
  const pulledBy = ({ data, pan, bounds }) => (data.isTall ? pan.y - bounds.min.y : -Infinity);
  let wasAtTop = false;
  stage.on('initialZoomPan', ({ slide }) => {
    if (slide.data.isTall) slide.pan.y = slide.bounds.min.y;
  });
  stage.on('change', () => {
    stage.options.wheelToZoom = !stage.currSlide.data.isTall;
  });
  stage.on('pointerDown', () => {
    wasAtTop = pulledBy(stage.currSlide) > -1;
  });
  stage.on('pointerUp', () => {
    const { currSlide } = stage;
    const isZoomed = currSlide.currZoomLevel !== currSlide.zoomLevels.initial;
    if (wasAtTop && !isZoomed && pulledBy(currSlide) > PULL_TO_CLOSE) stage.close();
  });
}

function handleKeys(stage) {
  stage.on('keydown', (event) => {
    const { key, target, ctrlKey, metaKey } = event.originalEvent;
    if (target.closest('textarea, video, .viewer-post.unfolded')) event.preventDefault();
    else if (key in ZOOM_KEYS && !ctrlKey && !metaKey)
      stage.zoomTo(stage.currSlide.currZoomLevel * ZOOM_KEYS[key]);
  });
}

/** A PhotoSwipe that will fill `area`, once its `init` is called. */
export function createStage(area, slides, index) {
  const stage = new PhotoSwipe({
    dataSource: slides,
    index,
    appendToEl: area,
    getViewportSizeFn: () => ({ x: area.clientWidth, y: area.clientHeight }),
    paddingFn: (_size, { isTall }) => ({ top: isTall ? BAR_HEIGHT : 0, bottom: 0, left: 0, right: 0 }),
    initialZoomLevel: ({ itemData, fit, panAreaSize }) =>
      itemData.isTall ? Math.min(1, panAreaSize.x / itemData.width) : fit,
    secondaryZoomLevel: ({ initial, fill }) => Math.max(initial * ZOOM_STEP, fill),
    maxZoomLevel: ({ secondary }) => Math.max(1, secondary * ZOOM_STEP),
    showHideAnimationType: 'none',
    bgOpacity: 1,
    loop: false,
    pinchToClose: false,
    errorMsg: wording.photoNotLoaded,
    // The dialog around it sees to these.
    ...{ escKey: false, trapFocus: false, returnFocus: false },
    ...{ close: false, zoom: false, counter: false, preloader: false, arrowPrev: false, arrowNext: false },
  });
  readTallPictures(stage);
  handleKeys(stage);
  showVideos(stage);
  // The small copy that the page has already stands in for every photo, not only the first.
  stage.addFilter('placeholderSrc', (_source, { data }) => data.msrc ?? false);

  // Or Chrome takes a flick for a scroll that is still running, and spends the next tap on stopping it.
  const holdStill = (event) => event.target.matches('video') || event.preventDefault();
  area.addEventListener('touchmove', holdStill, { passive: false });

  const resizes = new ResizeObserver(() => stage.updateSize());
  stage.on('afterInit', () => {
    stage.element.removeAttribute('role');
    resizes.observe(area);
  });
  stage.on('close', () => resizes.disconnect());
  return stage;
}
