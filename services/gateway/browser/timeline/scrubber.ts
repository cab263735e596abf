import { create } from '../visitor/elements.js';

export interface ScrubberMonth {
  /** As the days name it in `data-month`. */
  key: string;
  label: string;
  year: string;
  url: string;
}

/** A scrubber for fewer months would only be in the way. */
const FEWEST_MONTHS = 3;
/** Of the rail's height, between two years that are written beside it. */
const YEAR_GAP = 0.04;
const JUMP_AFTER_KEY_MS = 250;
const KEY_STEPS: Record<string, number> = {
  ArrowUp: -1,
  ArrowLeft: -1,
  ArrowDown: 1,
  ArrowRight: 1,
  PageUp: -12,
  PageDown: 12,
  Home: -Infinity,
  End: Infinity,
};

function yearMarks(months: readonly ScrubberMonth[]): HTMLElement[] {
  let last = -1;
  return months.flatMap(({ year }, index) => {
    const part = index / (months.length - 1);
    if (!year || year === months[index - 1]?.year || part - last < YEAR_GAP) return [];
    last = part;
    const mark = create('span', 'scrubber-year', year);
    mark.style.top = `${part * 100}%`;
    return [mark];
  });
}

/**
 * A rail at the window's edge, on which every month has the same room, the newest at the top. Letting go of its
 * handle jumps there. The function that it gives moves the handle to a month.
 */
export function addScrubber(
  rail: HTMLElement,
  months: readonly ScrubberMonth[],
  jump: (month: ScrubberMonth) => void,
): (month: ScrubberMonth) => void {
  if (months.length < FEWEST_MONTHS) return () => undefined;
  const last = months.length - 1;
  const bubble = create('span', 'scrubber-month');
  const handle = create('span', 'scrubber-handle', bubble);
  let chosen = 0;
  let held = false;
  let timer = 0;

  function choose(index: number): void {
    chosen = Math.max(0, Math.min(last, index));
    handle.style.top = `${(chosen / last) * 100}%`;
    bubble.textContent = months[chosen]?.label ?? '';
    rail.setAttribute('aria-valuenow', String(last - chosen));
    rail.setAttribute('aria-valuetext', bubble.textContent);
  }

  function hold(on: boolean): void {
    held = on;
    rail.classList.toggle('held', on);
  }

  function follow({ clientY }: PointerEvent): void {
    const { top, height } = rail.getBoundingClientRect();
    choose(Math.round(((clientY - top) / height) * last));
  }

  function release(): void {
    const month = months[chosen];
    if (held && month) jump(month);
    hold(false);
  }

  rail.addEventListener('pointerdown', (event) => {
    if (event.button !== 0) return;
    rail.setPointerCapture(event.pointerId);
    hold(true);
    follow(event);
  });
  rail.addEventListener('pointermove', (event) => rail.hasPointerCapture(event.pointerId) && follow(event));
  rail.addEventListener('pointerup', release);
  rail.addEventListener('pointercancel', () => hold(false));
  rail.addEventListener('keydown', (event) => {
    const step = KEY_STEPS[event.key];
    if (step === undefined || event.altKey || event.metaKey) return;
    event.preventDefault();
    hold(true);
    choose(chosen + step);
    clearTimeout(timer);
    timer = setTimeout(release, JUMP_AFTER_KEY_MS);
  });
  rail.setAttribute('aria-valuemax', String(last));
  rail.append(...yearMarks(months), handle);
  choose(0);
  rail.hidden = false;
  return (month) => {
    if (!held) choose(months.indexOf(month));
  };
}
