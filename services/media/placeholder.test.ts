import { packPlaceholder, placeholderOf, readPlaceholders } from './placeholder.js';

function picture(width, height, colourAt) {
  const pixels = Array.from({ length: width * height }, (_, n) =>
    colourAt((n % width) / width, Math.floor(n / width) / height),
  );
  return { data: Uint8Array.from(pixels.flat()), width, height, channels: pixels[0].length };
}

const hexOf = (...given) => placeholderOf(picture(...given)).toString('hex');

test('a placeholder holds the brightness of 16 cells and the tints of four, in reading order', () => {
  const [white, blue, red, black] = [
    [255, 255, 255],
    [0, 0, 200],
    [200, 0, 0],
    [0, 0, 0],
  ];
  const quarters = (x, y) => (y < 0.5 ? [white, blue] : [red, black])[x < 0.5 ? 0 : 1];
  for (const size of [
    [2, 2],
    [40, 300],
    [320, 240],
  ]) {
    expect(hexOf(...size, quarters)).toBe(['ff11', 'ff11', '4400', '4400', '8f48', '85f8'].join(''));
  }
});

test('grey has no tint, and what is transparent counts as white', () => {
  expect(hexOf(8, 8, () => [119])).toBe(`${'7'.repeat(16)}88888888`);
  expect(hexOf(8, 8, (x) => [0, x < 0.5 ? 0 : 255])).toBe(`${'ff00'.repeat(4)}88888888`);
  expect(hexOf(1, 1, () => [255, 0, 0, 0])).toBe(`${'f'.repeat(16)}88888888`);
});

test('a record answers only for its own photo and content', () => {
  const [first, second] = ['a', 'b'].map((digit) => digit.repeat(32));
  const find = readPlaceholders(
    Buffer.concat([
      packPlaceholder(2 ** 32 - 1, first, Buffer.alloc(12, 255)),
      packPlaceholder(7, second, Buffer.alloc(12)),
    ]),
  );
  expect([find(2 ** 32 - 1, first), find(7, second)]).toEqual(['_'.repeat(16), 'A'.repeat(16)]);
  expect([find(7, first), find(8, second)]).toEqual([undefined, undefined]);
});
