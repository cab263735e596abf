import { bytesFormat } from '../../i18n/bytes.js';
import { MAX_SELECTION_LENGTH, packSelection } from '../media/selection.js';
import { tickRange } from './tick-range.js';
import { required } from './visitor/elements.js';
import { growGrid } from './visitor/growing-grid.js';
import { Sequence } from './visitor/sequence.js';

const form = required<HTMLFormElement>(document, 'form.selection');
const grid = required(document, '.grid');
const output = required(document, '.selection-bar output');
const button = required<HTMLButtonElement>(document, '.selection-bar button');
const { locale = 'en', none = '', some = '', tooMany = '' } = output.dataset;
const bytes = bytesFormat(locale);
const boxes = (): HTMLInputElement[] => Array.from(grid.querySelectorAll('input'));
const ticked = (): HTMLInputElement[] => boxes().filter((box) => box.checked);
const packed = (): string => packSelection(ticked().map((box) => Number(box.value)));

function showTotal(): void {
  const chosen = ticked();
  const fits = packed().length <= MAX_SELECTION_LENGTH;
  const size = chosen.reduce((sum, box) => sum + Number(box.dataset.bytes), 0);
  const count = some.replace('{count}', chosen.length.toLocaleString(locale));
  const total = chosen.length > 0 ? `${count} · ${bytes(size)}` : none;
  output.textContent = fits ? total : tooMany;
  button.disabled = chosen.length === 0 || !fits;
}

let last: HTMLInputElement | undefined;
grid.addEventListener('click', ({ target, shiftKey }) => {
  if (!(target instanceof HTMLInputElement)) return;
  if (shiftKey && last) tickRange(boxes(), last, target);
  last = target;
  showTotal();
});

// A field for each photo fits in an address for one page of photos, but this grid grows.
form.addEventListener('submit', (event) => {
  event.preventDefault();
  location.assign(`${form.action}?photos=${packed()}`);
});

showTotal();
// A browser ticks the boxes again after Back, later than this script runs.
addEventListener('pageshow', showTotal);
growGrid(grid, new Sequence(grid));
