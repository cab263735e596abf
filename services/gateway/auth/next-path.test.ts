import fc from 'fast-check';
import { Urls } from '../http/urls.js';
import { nextPath } from './next-path.js';

const atRoot = new Urls(undefined);
const underPath = new Urls(new URL('https://example.org/gallery'));

test.each([
  ['/album/3/?page=2', '/gallery/album/3/?page=2'],
  ['/gallery/album/3/', '/gallery/album/3/'],
  ['/gallery/../../blog/', '/gallery/blog/'],
  ['/?q=été', '/gallery/?q=%C3%A9t%C3%A9'],
])('%s leads to %s', (asked, path) => {
  expect(nextPath(asked, underPath)).toBe(path);
});

test.each(
  [
    'https://elsewhere.example/',
    '//elsewhere.example/a',
    '/\\elsewhere.example/a',
    '/\t/elsewhere.example/a',
    '/.//elsewhere.example/a',
    '/auth/login',
    '/link/token',
    `/${'a'.repeat(1000)}`,
    undefined,
    ['/album/1/'],
  ].map((asked) => [asked]),
)('%j leads to the front page', (asked) => {
  expect(nextPath(asked, atRoot)).toBe('/');
});

test('nothing leads out of the gallery', () => {
  const piece = fc.constantFrom(
    '/',
    '\\',
    '.',
    '..',
    '%2e',
    '%2f',
    '\t',
    '\r\n',
    '@',
    ':',
    '?',
    '#',
    'gallery',
    'x',
  );
  const property = fc.property(fc.array(piece), fc.constantFrom(atRoot, underPath), (pieces, urls) => {
    const { href } = new URL(nextPath(`/${pieces.join('')}`, urls), 'https://example.org/');
    expect(href.startsWith(`https://example.org${urls.base}/`)).toBe(true);
  });
  fc.assert(property, { seed: 2, numRuns: 2000 });
});
