import { tickRange } from '../tick-range.js';

const BOXES = 'input[form="selection"]';

/** Shift-click selects a range, and the bar counts what is selected. */
export function enhanceSelection(): void {
  const bar = document.querySelector('#selection');
  const all = bar?.querySelector<HTMLInputElement>('[name="all"]');
  const output = bar?.querySelector('output');
  if (!bar || !all || !output) return;
  const boxes = (): HTMLInputElement[] => Array.from(document.querySelectorAll<HTMLInputElement>(BOXES));
  let last: HTMLInputElement | undefined;

  const update = (): void => {
    const count = all.checked ? Number(output.dataset.total) : boxes().filter((box) => box.checked).length;
    all.indeterminate = !all.checked && count > 0;
    output.value = count > 0 ? (output.dataset.text ?? '').replace('{count}', count.toLocaleString()) : '';
    for (const button of bar.querySelectorAll('button')) button.disabled = count === 0;
  };

  all.addEventListener('change', () => {
    for (const box of boxes()) box.checked = all.checked;
    update();
  });
  document.addEventListener('click', ({ target, shiftKey }) => {
    if (!(target instanceof HTMLInputElement) || !target.matches(BOXES)) return;
    if (shiftKey && last?.isConnected) tickRange(boxes(), last, target);
    last = target;
    all.checked = false;
    update();
  });
  // After Back, the browser ticks the boxes again without an event.
  addEventListener('pageshow', update);
  update();
}
