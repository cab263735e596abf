import type PhotoSwipe from 'photoswipe';
import { fetchPart, required } from './elements.js';
import type { Tiles } from './sequence.js';
import { slideAt } from './slides.js';

/** Shows the details from each photo's own page, beside the photo or under it. */
export function addDetails(lightbox: PhotoSwipe, sequence: Tiles, controls: ParentNode): void {
  const button = required(controls, '.show-details');
  const panel = required(controls, '.lightbox-details');
  const currentUrl = (): string | undefined => slideAt(sequence, lightbox.currIndex).url;

  async function fill(): Promise<void> {
    const url = currentUrl();
    panel.replaceChildren();
    if (panel.hidden || !url) return;
    const details = await fetchPart(url, '.details, .notice h1');
    if (details && url === currentUrl()) panel.replaceChildren(details);
  }

  function toggle(): void {
    panel.hidden = !panel.hidden;
    button.setAttribute('aria-expanded', String(!panel.hidden));
    lightbox.element?.classList.toggle('with-details', !panel.hidden);
    lightbox.updateSize(true);
    void fill();
  }

  // The style sheet decides on which side the panel sits.
  lightbox.options.paddingFn = () => {
    const { offsetLeft, offsetWidth, offsetHeight } = panel;
    return {
      top: 0,
      left: 0,
      right: offsetLeft > 0 ? offsetWidth : 0,
      bottom: offsetLeft > 0 ? 0 : offsetHeight,
    };
  };
  button.setAttribute('aria-expanded', 'false');
  button.addEventListener('click', toggle);
  panel.addEventListener('wheel', (event) => event.stopPropagation(), { passive: true });
  // It takes no new size while it opens.
  lightbox.on('openingAnimationEnd', () => panel.hidden || lightbox.updateSize(true));
  lightbox.on('change', () => void fill());
  lightbox.on('keydown', (event) => {
    const { key, target, ctrlKey, metaKey } = event.originalEvent;
    if (key === 'i' && !ctrlKey && !metaKey) toggle();
    if (target === panel && (key === 'ArrowUp' || key === 'ArrowDown')) event.preventDefault();
  });
}
