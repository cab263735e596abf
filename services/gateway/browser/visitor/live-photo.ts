import type PhotoSwipe from 'photoswipe';
import { addPlayerStatus } from './player-status.js';
import type { Slide } from './slides.js';

interface ClipPlayer {
  /** Plays a clip once over the picture in `holder`, or stops the one that plays. */
  toggle(url: string, holder: HTMLElement): void;
  stop: () => void;
  /** Lies over the picture while a clip plays. */
  frame: HTMLElement;
}

/** Nothing moves, and nothing is fetched, until the button is pressed. A clip has no sound here. */
function clipPlayer(button: HTMLElement): ClipPlayer {
  const frame = Object.assign(document.createElement('div'), { className: 'live-clip' });
  let video: HTMLVideoElement | undefined;

  function stop(): void {
    // A video that is only removed would go on downloading.
    video?.removeAttribute('src');
    video?.load();
    video = undefined;
    frame.replaceChildren();
    frame.remove();
    button.setAttribute('aria-pressed', 'false');
  }

  function toggle(src: string, holder: HTMLElement): void {
    if (video) return stop();
    const own = Object.assign(document.createElement('video'), { muted: true, playsInline: true, src });
    video = own;
    own.setAttribute('aria-hidden', 'true');
    own.addEventListener('playing', () => own.classList.add('playing'));
    own.addEventListener('ended', stop);
    frame.append(own);
    holder.append(frame);
    addPlayerStatus(own, () => video === own);
    button.setAttribute('aria-pressed', 'true');
    // The player's status tells of a failure.
    own.play().catch(() => undefined);
  }

  return { toggle, stop, frame };
}

export function addLiveToPage(button: HTMLElement, picture: HTMLElement): void {
  const player = clipPlayer(button);
  button.hidden = false;
  button.addEventListener('click', () => player.toggle(picture.dataset.clip ?? '', picture));
  picture.addEventListener('click', player.stop);
}

export function addLiveToLightbox(lightbox: PhotoSwipe, button: HTMLElement): void {
  const player = clipPlayer(button);
  const clip = (): string | undefined => (lightbox.currSlide?.data as Slide | undefined)?.clip;

  function fitToPicture(): void {
    const { width = '', height = '' } = lightbox.currSlide?.content.element?.style ?? {};
    Object.assign(player.frame.style, { width, height });
  }

  button.addEventListener('click', () => {
    const url = clip();
    if (!url || !lightbox.currSlide) return;
    fitToPicture();
    player.toggle(url, lightbox.currSlide.container);
  });
  lightbox.on('imageSizeChange', fitToPicture);
  lightbox.on('change', () => {
    player.stop();
    // A hidden button would take the focus, and with it the keys, out of the lightbox.
    if (!clip() && document.activeElement === button) lightbox.element?.focus();
    button.hidden = !clip();
  });
  lightbox.on('close', player.stop);
}
