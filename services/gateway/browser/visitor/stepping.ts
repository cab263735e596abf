const SWIPE_PIXELS = 60;

function step(forward: boolean): void {
  document.querySelector<HTMLElement>(`.photo-nav [rel=${forward ? 'next' : 'prev'}]`)?.click();
}

/** On a photo's own page, the arrow keys and a swipe lead to its neighbours. */
export function stepBetweenPages(stage: HTMLElement): void {
  document.addEventListener('keydown', (event) => {
    const { key, target, altKey, ctrlKey, metaKey, shiftKey } = event;
    if (altKey || ctrlKey || metaKey || shiftKey || document.querySelector('.pswp')) return;
    if (target instanceof HTMLInputElement || target instanceof HTMLVideoElement) return;
    if (key === 'ArrowLeft' || key === 'ArrowRight') step(key === 'ArrowRight');
  });

  let start: Touch | undefined;
  stage.addEventListener(
    'touchstart',
    ({ touches, target }) => {
      const zoomed = (visualViewport?.scale ?? 1) > 1.01;
      start =
        touches.length === 1 && !zoomed && !(target instanceof HTMLVideoElement) ? touches[0] : undefined;
    },
    { passive: true },
  );
  stage.addEventListener('touchend', ({ changedTouches }) => {
    const end = changedTouches[0];
    if (!start || !end) return;
    const across = end.clientX - start.clientX;
    if (Math.abs(across) > Math.max(SWIPE_PIXELS, 2 * Math.abs(end.clientY - start.clientY)))
      step(across < 0);
  });
}
