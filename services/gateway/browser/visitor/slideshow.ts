import type PhotoSwipe from 'photoswipe';
import { playerOf } from './video.js';

const SLIDE_MS = 4000;

/** Moves on by itself, after a photo has been seen for a while or a video has ended, up to the last one. */
export function addSlideshow(lightbox: PhotoSwipe, button: HTMLElement): void {
  let running = false;
  let timer = 0;
  let awake: Promise<WakeLockSentinel | undefined> | undefined;
  const isLast = (): boolean => lightbox.currIndex === lightbox.getNumItems() - 1;

  function wait(): void {
    clearTimeout(timer);
    if (running) timer = setTimeout(advance, SLIDE_MS);
  }

  function advance(): void {
    const content = lightbox.currSlide?.content;
    const video = playerOf(content);
    if (content?.isLoading() || (video && !video.paused && !video.error)) wait();
    else if (isLast()) run(false);
    else lightbox.next();
  }

  function run(on: boolean): void {
    running = on;
    button.setAttribute('aria-pressed', String(on));
    void awake?.then((lock) => lock?.release());
    // Keeps a phone's screen on. Browsers offer it on https only, and may refuse.
    awake = on && 'wakeLock' in navigator ? navigator.wakeLock.request().catch(() => undefined) : undefined;
    if (on && isLast()) lightbox.goTo(0);
    wait();
  }

  button.hidden = lightbox.getNumItems() < 2;
  button.setAttribute('aria-pressed', 'false');
  button.addEventListener('click', () => run(!running));
  lightbox.on('change', wait);
  lightbox.on('loadComplete', ({ slide }) => slide.isActive && wait());
  lightbox.on('close', () => run(false));
  lightbox.on('keydown', ({ originalEvent: { key, target } }) => {
    if (key === ' ' && target === lightbox.element && !button.hidden) run(!running);
  });
}
