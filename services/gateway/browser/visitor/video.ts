import type PhotoSwipe from 'photoswipe';
import { reload } from './player-address.js';
import { addPlayerStatus } from './player-status.js';
import type { Slide } from './slides.js';

/** The height of a browser's own controls, where a drag seeks and must not swipe. */
const CONTROLS_PIXELS = 72;

export function playerOf(content: { element?: HTMLElement } | undefined): HTMLVideoElement | undefined {
  return content?.element?.querySelector('video') ?? undefined;
}

/** Plays a video while it is the current slide. Nothing of it is fetched before. */
export function addVideo(lightbox: PhotoSwipe): void {
  lightbox.on('contentLoad', (event) => {
    const { video: url, src = '', alt = '' } = event.content.data as Slide;
    if (!url) return;
    event.preventDefault();
    const frame = Object.assign(document.createElement('div'), { className: 'pswp__content' });
    const video = document.createElement('video');
    Object.assign(video, {
      preload: 'none',
      controls: true,
      playsInline: true,
      poster: src,
      src: url,
      tabIndex: -1,
    });
    video.setAttribute('aria-label', alt);
    frame.append(video);
    addPlayerStatus(video, () => !lightbox.isDestroying && lightbox.currIndex === event.content.index);
    event.content.element = frame;
  });

  function play(): void {
    const video = playerOf(lightbox.currSlide?.content);
    if (!video) return;
    video.tabIndex = 0;
    if (video.error) reload(video);
    // A browser may refuse to start with sound. The player's own button then does it.
    video.play().catch(() => undefined);
  }

  function pause(video: HTMLVideoElement | undefined): void {
    video?.pause();
    video?.setAttribute('tabindex', '-1');
  }

  lightbox.on('change', play);
  lightbox.on('contentDeactivate', ({ content }) => pause(playerOf(content)));
  lightbox.on('close', () => pause(playerOf(lightbox.currSlide?.content)));
  lightbox.on('contentDestroy', ({ content }) => {
    // A paused video would go on downloading.
    playerOf(content)?.removeAttribute('src');
    playerOf(content)?.load();
  });
  lightbox.on('pointerDown', (event) => {
    const { target, clientY } = event.originalEvent;
    if (
      target instanceof HTMLVideoElement &&
      clientY > target.getBoundingClientRect().bottom - CONTROLS_PIXELS
    ) {
      event.preventDefault();
    }
  });
  lightbox.on('keydown', (event) => {
    const { target, key } = event.originalEvent;
    if (target instanceof HTMLVideoElement && key.startsWith('Arrow')) event.preventDefault();
  });
}
