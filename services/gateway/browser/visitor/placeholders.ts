// Paints each image's `data-blur` behind it, to be seen until it has loaded. media/placeholder.ts gives the layout.

/** Pixels each way. A browser that stretched the 4 by 4 cells themselves would show their edges. */
const SIDE = 12;

/** A BMP of that size, top row first. It is the one format that needs neither a canvas nor a checksum. */
const HEADER = String.fromCharCode(
  ...[66, 77],
  ...new Uint8Array(
    Int32Array.of(54 + SIDE * SIDE * 3, 0, 54, 40, SIDE, -SIDE, 1 + (24 << 16), 0, 0, 0, 0, 0, 0).buffer,
  ),
);

/** For each pixel, how much each of `side` by `side` cells counts in it. */
function weightsOf(side: number): number[][] {
  const distance = (pixel: number, cell: number): number => ((pixel + 0.5) * side) / SIDE - cell - 0.5;
  return Array.from({ length: SIDE * SIDE }, (_, pixel) => {
    const weights = Array.from({ length: side * side }, (_, cell) => {
      const across = distance(pixel % SIDE, cell % side);
      const down = distance(Math.floor(pixel / SIDE), Math.floor(cell / side));
      return Math.exp(-2.5 * (across ** 2 + down ** 2));
    });
    const total = weights.reduce((sum, weight) => sum + weight);
    return weights.map((weight) => weight / total);
  });
}

const [FINE, COARSE] = [weightsOf(4), weightsOf(2)];

const mix = (values: number[], weights: number[] = []): number =>
  weights.reduce((sum, weight, cell) => sum + weight * (values[cell] ?? 0), 0);

function pictureOf(placeholder: string): string {
  const values = Array.from(atob(placeholder.replace(/-/g, '+').replace(/_/g, '/')), (byte) =>
    byte.charCodeAt(0),
  ).flatMap((byte) => [byte >> 4, byte & 15]);
  const tints = values.slice(16).map((value) => 3 * (value - 8) * Math.abs(value - 8));
  const reds = tints.slice(4);
  const pixels = new Uint8ClampedArray(SIDE * SIDE * 3);
  FINE.forEach((weights, pixel) => {
    const brightness = 17 * mix(values, weights);
    const [blue, red] = [mix(tints, COARSE[pixel]), mix(reds, COARSE[pixel])];
    pixels.set([brightness + blue, brightness - 0.509 * red - 0.194 * blue, brightness + red], pixel * 3);
  });
  return `data:image/bmp;base64,${btoa(HEADER + String.fromCharCode(...pixels))}`;
}

/** Those of later pages too, as they join this one. Only what comes near the screen is painted. */
export function paintPlaceholders(): void {
  const near = new IntersectionObserver(
    (entries) => {
      for (const { target, isIntersecting } of entries) {
        if (isIntersecting && target instanceof HTMLImageElement) paint(target);
      }
    },
    { rootMargin: '100%' },
  );

  function paint(image: HTMLImageElement): void {
    near.unobserve(image);
    if (image.complete && image.naturalWidth > 0) return;
    // A style attribute is against the Content-Security-Policy, but a script may set the same.
    image.style.background = `url(${pictureOf(image.dataset.blur ?? '')}) 0 0 / 100% 100% no-repeat`;
  }

  function each(nodes: Iterable<Node>, work: (image: Element) => void): void {
    for (const node of nodes) if (node instanceof Element) node.querySelectorAll('[data-blur]').forEach(work);
  }

  each([document.body], (image) => near.observe(image));
  new MutationObserver((changes) => {
    for (const { addedNodes, removedNodes } of changes) {
      each(removedNodes, (image) => near.unobserve(image));
      each(addedNodes, (image) => near.observe(image));
    }
  }).observe(document.body, { childList: true, subtree: true });
}
