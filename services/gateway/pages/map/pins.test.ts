import { clearOfPins, joinOverlapping } from './pins.js';

const cluster = (photoId, count, latitude, longitude) => ({
  photoId,
  count,
  latitude,
  longitude,
  bounds: { south: latitude, west: longitude, north: latitude, east: longitude },
});

test('clusters whose pins would overlap become one, at the larger, until a closer zoom parts them', () => {
  const [small, large, far] = [cluster(1, 1, 0.1, -0.1), cluster(2, 5, -0.1, 0.1), cluster(3, 2, 40, 90)];
  expect(joinOverlapping([small, large, far], 4)).toEqual([
    { ...large, count: 6, bounds: { south: -0.1, west: -0.1, north: 0.1, east: 0.1 } },
    far,
  ]);
  expect(joinOverlapping([small, large, far], 10)).toEqual([large, far, small]);
});

test('a town under a pin loses its name, and the one that the pin points at keeps it', () => {
  const towns = [
    { name: 'Here', latitude: 0, longitude: 0 },
    { name: 'Covered', latitude: 0.04, longitude: 0 },
    { name: 'Beside', latitude: 0.04, longitude: 0.2 },
  ];
  expect(clearOfPins(towns, [cluster(1, 1, 0, 0)], 10).map(({ name }) => name)).toEqual(['Here', 'Beside']);
});
