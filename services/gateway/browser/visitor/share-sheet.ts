import type PhotoSwipe from 'photoswipe';
import { required } from './elements.js';
import type { Tiles } from './sequence.js';
import { slideAt } from './slides.js';

/** Under the name that a download would have. */
async function fetchFile(url: string, signal: AbortSignal): Promise<File> {
  const response = await fetch(url, { signal });
  if (!response.ok) throw new Error(`The download was refused with ${response.status}`);
  const disposition = response.headers.get('Content-Disposition') ?? '';
  const [, encoded] = /filename\*=UTF-8''([^;]+)/i.exec(disposition) ?? [];
  const [, quoted, bare] = /filename=(?:"((?:[^"\\]|\\.)*)"|([^;]+))/.exec(disposition) ?? [];
  const name = encoded ? decodeURIComponent(encoded) : (quoted?.replace(/\\(.)/g, '$1') ?? bare ?? '');
  const blob = await response.blob();
  return new File([blob], name, { type: blob.type });
}

const sharesFiles = (): boolean =>
  'canShare' in navigator &&
  navigator.canShare({ files: [new File([''], 'photo.jpg', { type: 'image/jpeg' })] });

/**
 * Hands the photo to the device's share sheet. A browser opens that only just after a tap, so when the file took
 * longer to fetch, a second button asks for another. The file is dropped when the visitor moves on.
 */
export function addShareSheet(lightbox: PhotoSwipe, sequence: Tiles, controls: ParentNode): void {
  const button = controls.querySelector<HTMLElement>('.share-photo');
  if (!button || !sharesFiles()) return;
  const status = required(controls, '.share-status');
  const message = required(status, 'span');
  const again = required(status, 'button');
  const { waiting = '', failed = '' } = status.dataset;
  let fetching: AbortController | undefined;
  let ready: File | undefined;

  function reset(text = ''): void {
    fetching?.abort();
    fetching = ready = undefined;
    message.textContent = text;
    if (document.activeElement === again) button?.focus();
    again.hidden = true;
  }

  async function share(): Promise<void> {
    const url = slideAt(sequence, lightbox.currIndex).shared;
    if (!url || fetching) return;
    const { signal } = (fetching = new AbortController());
    const isSecondTap = ready !== undefined;
    let file = ready;
    try {
      if (!file) {
        message.textContent = waiting;
        file = await fetchFile(url, signal);
        message.textContent = '';
      }
      await navigator.share({ files: [file] });
      if (!signal.aborted) reset();
    } catch (error) {
      if (signal.aborted) return;
      const name = error instanceof Error ? error.name : '';
      const tooLate = name === 'NotAllowedError' && !isSecondTap;
      // An AbortError says that the visitor closed the sheet.
      reset(tooLate || name === 'AbortError' ? '' : failed);
      if (!tooLate) return;
      ready = file;
      again.hidden = false;
      again.focus();
    }
  }

  for (const control of [button, again]) control.addEventListener('click', () => void share());
  lightbox.on('close', () => reset());
  lightbox.on('change', () => {
    reset();
    button.hidden = !slideAt(sequence, lightbox.currIndex).shared;
  });
}
