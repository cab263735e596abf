import type PhotoSwipe from 'photoswipe';
import { createLightbox } from './lightbox.js';
import type { Tiles } from './sequence.js';
import { slideAt } from './slides.js';

interface Hooks {
  beforeOpen?: () => void;
  /** The lightbox has closed on this photo. */
  returnTo: (index: number) => unknown;
}

interface Entry {
  /** The page under the lightbox. */
  home?: string;
  index?: number;
}

const here = (): string => location.pathname + location.search;

/**
 * Opens the lightbox from a tile. It takes one history entry, whose address is always that of the photo shown:
 * Back closes it, however many photos were seen, and Forward opens it again.
 */
export function attachLightbox(holder: HTMLElement, sequence: Tiles, hooks: Hooks): void {
  let home = here();
  const { title } = document;
  let lightbox: PhotoSwipe | undefined;
  const wanted = (): number | undefined => {
    const entry = history.state as Entry | null;
    return entry?.home === home ? entry.index : undefined;
  };

  function showAddress(index: number): void {
    const { url, alt } = slideAt(sequence, index);
    if (!url || wanted() === undefined) return;
    document.title = alt ? `${alt} · ${title}` : title;
    try {
      history.replaceState({ home, index } satisfies Entry, '', url);
    } catch {
      // Safari refuses more than 100 changes in a row. The next one puts the address right.
    }
  }

  function open(index: number): void {
    const opened = (lightbox = createLightbox(sequence, index));
    let leaving: Promise<unknown> | undefined;
    opened.on('change', () => showAddress(opened.currIndex));
    // It cannot close while it opens, so a Back that came meanwhile is followed now.
    opened.on('openingAnimationEnd', () => queueMicrotask(() => wanted() === undefined && opened.close()));
    opened.on('close', () => {
      if (wanted() === undefined) return;
      leaving = new Promise((resolve) => addEventListener('popstate', resolve, { once: true }));
      history.back();
    });
    opened.on('destroy', () => {
      void Promise.resolve(leaving).then(() => {
        lightbox = undefined;
        document.title = title;
        const again = wanted();
        if (again === undefined) hooks.returnTo(opened.currIndex);
        else open(again);
      });
    });
    opened.init();
  }

  holder.addEventListener('click', (event) => {
    const tile = event.target instanceof Element && event.target.closest<HTMLElement>('[data-large]');
    if (!tile || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    if (lightbox) return;
    const index = sequence.indexOf(tile);
    hooks.beforeOpen?.();
    // The timeline's address follows what is in view.
    home = here();
    history.pushState({ home, index } satisfies Entry, '', slideAt(sequence, index).url);
    open(index);
  });

  addEventListener('popstate', () => {
    const index = wanted();
    if (index !== undefined) {
      if (!lightbox) open(index);
    } else if (here() === home) lightbox?.close();
    // After a reload in the lightbox, this document is the photo's page, and the entry before it is not.
    else location.reload();
  });

  if (wanted() !== undefined) history.replaceState(null, '');
}
