import type { Exposure } from '../../../generated/catalog.js';
import type { Translator } from '../../../i18n/translator.js';

/** Cameras write times from this one up as decimals, and shorter ones as fractions. */
const LONG_SECONDS = 0.3;

/** As 1/250 s · ƒ/2.8 · ISO 100 · 35 mm, with what is known of that. */
export function exposureText({ seconds, fNumber, iso, focalLengthMm }: Exposure, t: Translator): string {
  const tenths = (value: number): string => t.number(Math.round(value * 10) / 10);
  const parts = [
    seconds > 0 && `${seconds < LONG_SECONDS ? `1/${Math.round(1 / seconds)}` : tenths(seconds)} s`,
    fNumber > 0 && `ƒ/${tenths(fNumber)}`,
    iso > 0 && `ISO ${iso}`,
    focalLengthMm > 0 && `${tenths(focalLengthMm)} mm`,
  ];
  // A number stays on one line with its unit.
  return parts.flatMap((part) => (part ? part.replace(' ', '\u00a0') : [])).join(' · ');
}
