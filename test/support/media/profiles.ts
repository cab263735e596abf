import { be, join } from './containers.js';

const fixed = (...values) => be(4, ...values.map((value) => Math.round(value * 65_536) >>> 0));
const xyz = (values) => join('XYZ ', be(4, 0), fixed(...values));
const D50 = [0.9642, 1, 0.8249];

/** A display's ICC profile. `primaries` are those of red, green and blue in XYZ, and `points` make the curve. */
function profileOf(primaries, points) {
  const curve = join(
    'curv',
    be(4, 0, points.length),
    be(2, ...points),
    Buffer.alloc(2 * (points.length % 2)),
  );
  const tags = [
    ['wtpt', xyz(D50)],
    ...['r', 'g', 'b'].flatMap((channel, index) => [
      [`${channel}XYZ`, xyz(primaries[index])],
      [`${channel}TRC`, curve],
    ]),
  ];
  let end = 132 + 12 * tags.length;
  const table = tags.map(([name, { length }]) => join(name, be(4, (end += length) - length, length)));
  const header = Buffer.alloc(128);
  join(be(4, end, 0, 0x0210_0000), 'mntrRGB XYZ ').copy(header);
  header.write('acsp', 36);
  fixed(...D50).copy(header, 68);
  return join(header, be(4, tags.length), ...table, ...tags.map(([, content]) => content));
}

const SRGB_CURVE = Array.from({ length: 256 }, (_, step) => {
  const value = step / 255;
  return Math.round(65_535 * (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4));
});
const SRGB_PRIMARIES = [
  [0.43607, 0.22249, 0.01392],
  [0.38515, 0.71687, 0.09708],
  [0.14307, 0.06061, 0.7141],
];

export const PROFILES = {
  sRGB: profileOf(SRGB_PRIMARIES, SRGB_CURVE),
  'Display P3': profileOf(
    [
      [0.51512, 0.2412, -0.00105],
      [0.29198, 0.69225, 0.04189],
      [0.1571, 0.06657, 0.78407],
    ],
    SRGB_CURVE,
  ),
  // A curve of one point is an exponent, in 256ths.
  'Adobe RGB': profileOf(
    [
      [0.60974, 0.31111, 0.01947],
      [0.20528, 0.62567, 0.06087],
      [0.14919, 0.06322, 0.74457],
    ],
    [563],
  ),
  'sRGB with a gamma of 1.8': profileOf(SRGB_PRIMARIES, [461]),
};

/** The same JPEG, whose numbers now mean what the profile says. It goes after the first segment, such as the EXIF. */
export function withProfile(jpeg, icc) {
  const at = 4 + jpeg.readUInt16BE(4);
  const segment = join(be(2, 0xffe2, 16 + icc.length), 'ICC_PROFILE\0', be(1, 1, 1), icc);
  return join(jpeg.subarray(0, at), segment, jpeg.subarray(at));
}
