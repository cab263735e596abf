import {
  be,
  box,
  DATE,
  dated,
  directory,
  exifSegment,
  fullBox,
  join,
  le,
  tiff,
  withSegments,
} from './containers.js';

const strip = (bytes, more) => ({
  0x103: 7,
  0x106: 6,
  0x111: { bytesAt: bytes },
  0x117: bytes.length,
  ...more,
});
const pointer = (bytes) => ({ 0x201: { bytesAt: bytes }, 0x202: bytes.length });

/** Sensor data as a lossless JPEG that is larger than any preview, and must not be taken for one. */
const sensor = join(
  be(2, 0xffd8, 0xffc3, 11),
  be(1, 14),
  be(2, 4000, 6000),
  be(1, 1, 1, 0x11, 0),
  Buffer.alloc(70_000),
);

function cr3(large, small, tags) {
  const uuid = (id, ...parts) => box('uuid', Buffer.from(id, 'hex'), ...parts);
  const table = (offset) =>
    box('stbl', fullBox('stsz', be(4, 0, 1, large.length)), fullBox('co64', be(4, 1), be(8, offset)));
  const start = (offset) =>
    join(
      box('ftyp', 'crx ', be(4, 1), 'crx isom'),
      box(
        'moov',
        uuid(
          '85c0b687820f11e08111f4ce462b6a48',
          box('CMT1', tiff(tags)),
          box('CMT2', tiff({ 0x9003: DATE })),
        ),
        box('trak', box('mdia', box('minf', table(offset)))),
      ),
      uuid(
        'eaf42b5e1c984b88b9fbb7dc406e4d16',
        be(8, 1),
        box('PRVW', Buffer.alloc(12), be(4, small.length), small),
      ),
    );
  return join(start(start(0).length + 8), box('mdat', large, sensor));
}

/** The least of each maker's layout, by content type: two JPEG previews where it has two, a date, and an orientation. */
export function rawFiles(large, small, orientation) {
  const own = (make) => ({ 0x10f: make, 0x112: orientation });
  const withExif = withSegments(large, exifSegment({ ...own('Maker'), ...dated() }));
  const olympusNote = join(
    'OLYMPUS\0II\x03\0',
    directory({ 0x2020: { tags: { 0x101: { bytesAt: large }, 0x102: large.length } } }, 12),
  );
  return {
    'image/x-adobe-dng': tiff(
      {
        ...own('Leica'),
        ...dated(),
        ...strip(small),
        0xc612: le(1, 1, 4, 0, 0),
        0x14a: { tags: strip(sensor, { 0x106: 32803 }) },
      },
      { next: strip(large) },
    ),
    'image/x-canon-cr2': tiff(
      { ...own('Canon'), ...dated(), ...strip(large, { 0x103: 6 }) },
      { afterHeader: 'CR\x02\0\0\0\0\0', next: { ...pointer(small), ...strip(sensor, { 0x103: 6 }) } },
    ),
    'image/x-canon-cr3': cr3(large, small, own('Canon')),
    'image/x-nikon-nef': tiff(
      { ...own('NIKON CORPORATION'), ...dated(), 0x14a: { tags: pointer(large) } },
      { magic: 'MM\0*', next: strip(sensor, { 0x103: 34713, 0x106: 32803 }) },
    ),
    'image/x-sony-arw': tiff(
      { ...own('SONY'), ...dated(), ...pointer(large), 0x14a: { tags: strip(sensor, { 0x103: 32767 }) } },
      { next: pointer(small) },
    ),
    'image/x-fuji-raf': join(
      'FUJIFILMCCD-RAW 0201',
      Buffer.alloc(64),
      be(4, 148, withExif.length),
      Buffer.alloc(56),
      withExif,
      sensor,
    ),
    'image/x-olympus-orf': tiff(
      { ...own('OLYMPUS'), ...dated(DATE, { 0x927c: olympusNote }) },
      { magic: 'IIRO' },
    ),
    'image/x-panasonic-rw2': tiff({ ...own('Panasonic'), 0x2e: withExif }, { magic: 'IIU\0' }),
  };
}
