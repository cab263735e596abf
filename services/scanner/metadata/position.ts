import type { Position } from '../../generated/catalog.js';

/** Devices without a fix write 0, 0, and so does Google Takeout. */
export function positionAt(latitude = NaN, longitude = NaN): Position | undefined {
  const real = Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180;
  return real && (latitude !== 0 || longitude !== 0) ? { latitude, longitude } : undefined;
}

/** From degrees, minutes and seconds, and N, S, E or W. Phones write 0/0 for a part that they do not use. */
export function degreesOf([degrees = NaN, minutes, seconds]: readonly number[], direction = ''): number {
  const size = Math.abs(degrees) + (minutes || 0) / 60 + (seconds || 0) / 3600;
  return degrees < 0 || Object.is(degrees, -0) || /^[SW]/i.test(direction) ? -size : size;
}

/** XMP's own form is "43,4.584N". Apple Photos writes "43.0764", with the direction in another property. */
export function parseCoordinate(text = '', direction?: string): number {
  const parts = text.slice(0, 100).match(/-?\d+(?:\.\d+)?(?:\/\d+)?/g) ?? [];
  return degreesOf(parts.map(parseNumber), /[NSEW]$/i.exec(text)?.[0] ?? direction);
}

/** A decimal number or a fraction, such as 28/10. */
export function parseNumber(text: string | undefined): number {
  const [above, below = 1] = text?.split('/', 2) ?? [];
  return above ? Number(above) / Number(below) : NaN;
}

/** ISO 6709, as in videos: "+48.8577+002.2950+035.000/". Further digits before the point are minutes and seconds. */
export function parseIso6709(text = ''): Position | undefined {
  const [, latitude, longitude] = /^([+-][\d.]+)([+-][\d.]+)/.exec(text) ?? [];
  const angle = (written: string | undefined, degreeDigits: number): number => {
    const packed = new RegExp(`^[+-](\\d{${degreeDigits}})(\\d\\d)(\\d\\d)?(\\.\\d+)?$`).exec(written ?? '');
    if (!packed) return Number(written);
    const [whole, degrees, minutes, seconds, fraction = ''] = packed;
    const rest = seconds ? [minutes, seconds + fraction] : [`${minutes}${fraction}`];
    return degreesOf([degrees, ...rest].map(Number), whole.startsWith('-') ? 'S' : 'N');
  };
  return positionAt(angle(latitude, 2), angle(longitude, 3));
}
