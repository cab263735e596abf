import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { clean, decoded, lasting, mapValues, warnings } from '../../../test/support/media/cleaning.js';
import { placeTags, storedLatitudes, tagsOf } from '../../../test/support/media/exiftool.js';
import { describeWith } from '../../../test/support/servers/describe-with.js';
import { EXIFTOOL, FFMPEG } from '../../../test/support/servers/programs.js';

const { SAMPLE_PHOTOS } = process.env;

function declareSampleTests() {
  const manifest = JSON.parse(readFileSync(join(SAMPLE_PHOTOS, 'manifest.json'), 'utf8'));
  const samples = manifest.filter(({ hasGps }) => hasGps).map(({ path }) => path);
  const nameOf = (path) => path.replaceAll('/', ' ');
  let originals, cleaned, before, after;

  beforeAll(async () => {
    originals = Object.fromEntries(
      samples.map((path) => [nameOf(path), readFileSync(join(SAMPLE_PHOTOS, path))]),
    );
    cleaned = await mapValues(originals, clean);
    expect(Object.keys(cleaned).filter((name) => !cleaned[name])).toEqual([]);
    [before, after] = [tagsOf(originals), tagsOf(cleaned)];
  });

  test.each(samples.map(nameOf))('%s', async (name) => {
    expect(placeTags(before[name])).not.toEqual([]);
    expect(placeTags(after[name])).toEqual([]);
    const names = placeTags(before[name])
      .map(([, value]) => value)
      .filter((value) => /^\p{L}[\p{L} ]{5,}$/u.test(value));
    const written =
      /[+-]\d\d\.\d{3,}[+-]\d{3}\.\d{3,}|\d+,\d+\.\d{3,}[NSEW]/.exec(originals[name].toString('latin1')) ??
      [];
    const traces = [...names, ...written, ...storedLatitudes(originals[name])];
    expect(traces.filter((trace) => cleaned[name].includes(trace))).toEqual([]);
    expect(warnings(before[name])).toEqual(expect.arrayContaining(warnings(after[name])));
    expect(lasting(after[name])).toEqual(lasting(before[name]));
    expect(await decoded(cleaned[name], '-t 1 ')).toEqual(await decoded(originals[name], '-t 1 '));
  });
}

if (SAMPLE_PHOTOS)
  describeWith([EXIFTOOL, FFMPEG], 'cleaning real files that have a position', declareSampleTests);
else test.skip('real files are cleaned when SAMPLE_PHOTOS names their folder', declareSampleTests);
