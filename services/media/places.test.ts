import { placeAt, townsIn } from './places.js';

test.each([
  ['the Eiffel Tower, nearer to the centre of a suburb', 48.858, 2.294, '/Paris/Île-de-France/FR'],
  ['that suburb', 48.885, 2.268, '/Neuilly-sur-Seine/Île-de-France/FR'],
  ['a district', 34.1, -118.33, 'Hollywood/Los Angeles/California/US'],
  ['a borough that the data has as a town', 40.65, -73.95, 'Brooklyn/New York City/New York/US'],
  ["St Peter's", 41.902, 12.457, '/Vatican City//VA'],
  ['the old town beside it', 41.897, 12.47, '/Rome/Lazio/IT'],
  ['far from towns, west of the 180th meridian', -16.8, 179.99, '//Northern/FJ'],
  ['the same, east of it', -16.8, -179.99, '//Northern/FJ'],
  ['the open sea', 0, 0, ''],
  ['the pole', 90, 180, ''],
])('%s', (_where, latitude, longitude, names) => {
  expect(Object.values(placeAt({ latitude, longitude }) ?? {}).join('/')).toBe(names);
});

test('a map names the largest towns in view, and more of them as it zooms in', () => {
  const names = (zoom) => townsIn({ south: 48, west: 1, north: 50, east: 4 }, zoom).map(({ name }) => name);
  expect(names(2)).toEqual(['Paris']);
  expect(names(8)).toEqual(expect.arrayContaining(['Paris', 'Amiens', 'Chartres']));
});
