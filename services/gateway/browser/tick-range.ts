/** For Shift-click: the boxes from the one clicked before to this one all become as this one is. */
export function tickRange(
  boxes: HTMLInputElement[],
  before: HTMLInputElement,
  clicked: HTMLInputElement,
): void {
  const ends = [boxes.indexOf(before), boxes.indexOf(clicked)];
  for (const box of boxes.slice(Math.min(...ends), Math.max(...ends) + 1)) box.checked = clicked.checked;
}
