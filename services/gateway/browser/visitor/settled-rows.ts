const BLOCK_TILES = 200;

/**
 * Gathers the grid's earlier rows into blocks, which the browser skips while they are off the screen. Otherwise
 * each frame costs more as the grid grows. Blocks end where a row does, so nothing moves.
 */
export function settleRows(grid: HTMLElement): void {
  const tiles = Array.from(grid.querySelectorAll<HTMLElement>(':scope > .tile'));
  if (tiles.length <= 2 * BLOCK_TILES) return;
  // All is measured before anything changes, so that the page is laid out once.
  const boxes = tiles.map((tile) => tile.getBoundingClientRect());
  const focused = document.activeElement;

  for (let start = 0; tiles.length - start > 2 * BLOCK_TILES;) {
    let end = start + BLOCK_TILES;
    while (end < tiles.length && boxes[end]?.top === boxes[end - 1]?.top) end += 1;
    const height = (boxes[end - 1]?.bottom ?? 0) - (boxes[start]?.top ?? 0);
    const block = Object.assign(document.createElement('div'), { className: 'rows' });
    block.style.setProperty('contain-intrinsic-height', `auto ${height}px`);
    tiles[start]?.before(block);
    block.append(...tiles.slice(start, end));
    start = end;
  }
  if (focused instanceof HTMLElement && focused !== document.activeElement)
    focused.focus({ preventScroll: true });
}
