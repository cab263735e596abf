import { loadSettings } from '../platform/settings/load.js';
import { budgetFor, decodersFor } from './limits.js';
import { resizerSettings } from './settings.js';

test.each([
  [{ GALLERY_PRERENDER: '["thumbs"]' }, '"thumbs" is not a preset'],
  [{ GALLERY_RESIZE: 'thumbor' }, 'GALLERY_THUMBOR_SERVER'],
  [{ GALLERY_RESIZE_OPTIONS: '{"JPEG": {"qualty": 90}}' }, 'qualty is not one of quality, optimize'],
  [{ GALLERY_RESIZE_OPTIONS: '{"JPG": {}}' }, 'JPG is not one of JPEG'],
  [{ GALLERY_RESIZE_OPTIONS: '{"JPEG": {"quality": 900}}' }, '["JPEG"]["quality"]'],
])('%j is refused', (variables, why) => {
  expect(() => loadSettings(resizerSettings, variables)).toThrow(why);
});

test("a preset of the owner's can be rendered ahead of time", () => {
  const variables = { GALLERY_PRERENDER: '["wide"]', GALLERY_RESIZE_PRESETS: '{"wide": [900, 300, true]}' };
  expect(loadSettings(resizerSettings, variables).GALLERY_PRERENDER).toEqual(['wide']);
});

test.each([
  [16, 'max 100000', 64, 16],
  [16, '-1 100000', 64, 16],
  [16, ' ', 64, 16],
  [16, '200000 100000', 64, 2],
  [16, '50000 100000', 64, 1],
  [2, '800000 100000', 64, 2],
  [16, 'max 100000', 1, 2],
])('%i cores with the quota "%s" and %i GiB run %i decoders', (cores, quota, gibibytes, decoders) => {
  expect(decodersFor(cores, quota, gibibytes * 2 ** 30)).toBe(decoders);
});

test.each([
  [16_000, 0, 8000],
  [16_000, 9e12, 8000],
  [16_000, 2000, 1600],
  [16_000, 600, 300],
  [16_000, 300, 240],
])('a machine of %i MB with a limit of %d MB renders within %i MB', (machine, container, budget) => {
  expect(budgetFor(machine * 1e6, container * 1e6)).toBe(budget * 1e6);
});
