import type PhotoSwipe from 'photoswipe';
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

type Viewer = typeof import('./lightbox.js');

const FIRST_SIGNS = ['pointermove', 'pointerdown', 'keydown', 'scroll'];

let viewer: Viewer | undefined;

async function loadViewer(): Promise<void> {
  viewer ??= await import('./lightbox.js').catch(() => undefined);
}

/** The lightbox is more than half of a page's script and style, so it is fetched only once the visitor stirs. */
function withViewer(work: (loaded: Viewer) => void, otherwise: () => void): void {
  if (viewer) work(viewer);
  else void loadViewer().then(() => (viewer ? work(viewer) : otherwise()));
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

  function open(loaded: Viewer, index: number): void {
    const opened = (lightbox = loaded.createLightbox(sequence, index));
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
        else open(loaded, again);
      });
    });
    opened.init();
  }

  function enter(loaded: Viewer, index: number): void {
    if (lightbox) return;
    hooks.beforeOpen?.();
    // The timeline's address follows what is in view.
    home = here();
    history.pushState({ home, index } satisfies Entry, '', slideAt(sequence, index).url);
    open(loaded, index);
  }

  function reopen(loaded: Viewer): void {
    const index = wanted();
    if (index !== undefined && !lightbox) open(loaded, index);
  }

  for (const type of FIRST_SIGNS)
    addEventListener(type, () => void loadViewer(), { once: true, passive: true });

  holder.addEventListener('click', (event) => {
    const tile = event.target instanceof Element && event.target.closest<HTMLElement>('[data-large]');
    if (!tile || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    const index = sequence.indexOf(tile);
    withViewer(
      (loaded) => enter(loaded, index),
      () => location.assign(slideAt(sequence, index).url ?? here()),
    );
  });

  addEventListener('popstate', () => {
    if (wanted() !== undefined) withViewer(reopen, () => location.reload());
    else if (here() === home) lightbox?.close();
    // After a reload in the lightbox, this document is the photo's page, and the entry before it is not.
    else location.reload();
  });

  if (wanted() !== undefined) history.replaceState(null, '');
}
