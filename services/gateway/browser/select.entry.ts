import { bytesFormat } from '../../i18n/bytes.js';
import { tickRange } from './tick-range.js';
import { required } from './visitor/elements.js';
import { growGrid } from './visitor/growing-grid.js';
import { Sequence } from './visitor/sequence.js';

const grid = required(document, '.grid');
const output = required(document, '.selection-bar output');
const button = required<HTMLButtonElement>(document, '.selection-bar button');
const { locale = 'en', none = '', some = '' } = output.dataset;
const bytes = bytesFormat(locale);
const boxes = (): HTMLInputElement[] => Array.from(grid.querySelectorAll('input'));

function showTotal(): void {
  const chosen = boxes().filter((box) => box.checked);
  const size = chosen.reduce((sum, box) => sum + Number(box.dataset.bytes), 0);
  const count = some.replace('{count}', chosen.length.toLocaleString(locale));
  output.textContent = chosen.length > 0 ? `${count} · ${bytes(size)}` : none;
  button.disabled = chosen.length === 0;
}

let last: HTMLInputElement | undefined;
grid.addEventListener('click', ({ target, shiftKey }) => {
  if (!(target instanceof HTMLInputElement)) return;
  if (shiftKey && last) tickRange(boxes(), last, target);
  last = target;
  showTotal();
});

showTotal();
// A browser ticks the boxes again after Back, later than this script runs.
addEventListener('pageshow', showTotal);
growGrid(grid, new Sequence(grid));
