import PhotoSwipe from 'photoswipe';
import { addDetails } from './details-panel.js';
import { required } from './elements.js';
import { addLiveToLightbox } from './live-photo.js';
import type { Tiles } from './sequence.js';
import { addShareSheet } from './share-sheet.js';
import { slideAt } from './slides.js';
import { addSlideshow } from './slideshow.js';
import { addVideo } from './video.js';

/** The next page of tiles is fetched when the lightbox comes this near to it. */
const LOOK_AHEAD = 10;

function addControls(lightbox: PhotoSwipe, sequence: Tiles, controls: ParentNode): void {
  const counter = required(controls, '.counter');
  const caption = required(controls, '.lightbox-caption');
  const download = required<HTMLAnchorElement>(controls, '.download');
  const previous = required(controls, '.previous');
  const next = required(controls, '.next');
  required(controls, '.close').addEventListener('click', () => lightbox.close());
  previous.addEventListener('click', () => lightbox.prev());
  next.addEventListener('click', () => lightbox.next());
  lightbox.on('change', () => {
    const index = lightbox.currIndex;
    const slide = slideAt(sequence, index);
    counter.textContent = sequence.positionOf(index);
    // Over a video it would cover the player's controls.
    caption.textContent = slide.video ? '' : (slide.caption ?? '');
    download.hidden = !slide.download;
    download.href = slide.download ?? '';
    previous.hidden = index <= sequence.first;
    download.title = slide.downloadNote ?? download.getAttribute('aria-label') ?? '';
    next.hidden = index === sequence.total - 1;
  });
}

function crossPages(lightbox: PhotoSwipe, sequence: Tiles, failure: string): void {
  lightbox.addFilter('numItems', () => sequence.total);
  lightbox.addFilter('itemData', (_data, index) => slideAt(sequence, index));
  lightbox.on('contentInit', ({ content }) => {
    if (sequence.at(content.index)) return;
    void sequence.load(content.index).then((tile) => {
      if (lightbox.isDestroying || content.index < sequence.first) return;
      if (tile) return lightbox.refreshSlideContent(content.index);
      content.element?.classList.add('slide-message');
      content.element?.append(failure);
    });
  });
  lightbox.on('change', () => {
    // PhotoSwipe stops by itself only at index 0.
    setTimeout(() => {
      if (!lightbox.isDestroying && lightbox.currIndex < sequence.first) lightbox.goTo(sequence.first);
    });
    for (const step of [-LOOK_AHEAD, LOOK_AHEAD]) void sequence.load(lightbox.currIndex + step);
  });
}

/** While it is open, the page under it neither scrolls nor takes the focus. */
function coverPage(lightbox: PhotoSwipe): void {
  const page = Array.from(document.querySelectorAll<HTMLElement>('body > *'));
  const cover = (covered: boolean): void => {
    for (const part of page) part.inert = covered;
    document.documentElement.classList.toggle('covered', covered);
  };
  lightbox.on('openingAnimationEnd', () => cover(true));
  lightbox.on('close', () => cover(false));
}

/** PhotoSwipe with the gallery's controls, ready for `init`. */
export function createLightbox(sequence: Tiles, index: number): PhotoSwipe {
  const template = required<HTMLTemplateElement>(document, '#lightbox');
  const { label = '', photoError = '' } = template.dataset;
  const controls = document.importNode(template.content, true);
  const lightbox = new PhotoSwipe({
    index,
    loop: false,
    bgOpacity: 1,
    showHideAnimationType: 'zoom',
    showAnimationDuration: 220,
    hideAnimationDuration: 220,
    returnFocus: false,
    clickToCloseNonZoomable: false,
    // Less the room that the page keeps for its scroll bar.
    getViewportSizeFn: () => ({ x: document.body.clientWidth, y: innerHeight }),
    errorMsg: photoError,
    close: false,
    zoom: false,
    counter: false,
    arrowPrev: false,
    arrowNext: false,
  });
  // A tile that has loaded stands in for its photo until that has.
  lightbox.addFilter('placeholderSrc', (_src, content) => content.data.msrc ?? false);
  crossPages(lightbox, sequence, photoError);
  coverPage(lightbox);
  addControls(lightbox, sequence, controls);
  addDetails(lightbox, sequence, controls);
  addShareSheet(lightbox, sequence, controls);
  addVideo(lightbox);
  addLiveToLightbox(lightbox, required(controls, '.live'));
  addSlideshow(lightbox, required(controls, '.slideshow'));
  lightbox.on('firstUpdate', () => {
    lightbox.element?.setAttribute('aria-label', label);
    lightbox.element?.setAttribute('aria-modal', 'true');
    lightbox.element?.append(controls);
  });
  return lightbox;
}
