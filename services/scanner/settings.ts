import { z } from 'zod';
import { messageOf } from '../platform/errors.js';
import { integer, parsed, type SettingsOf, structured, withDefault } from '../platform/settings/setting.js';
import { photoStorageSettings } from '../platform/storage/settings.js';
import { compilePython } from './naming/python-regex.js';

const YEAR_SECONDS = 366 * 24 * 60 * 60;

const expression = z.string().superRefine((pattern, context) => {
  try {
    compilePython(pattern);
  } catch (error) {
    context.addIssue({ code: 'custom', message: `${messageOf(error)} of ${pattern}` });
  }
});

export const scannerSettings = {
  ...photoStorageSettings,
  GALLERY_PATTERNS: withDefault(
    [],
    structured(
      'a list of pairs of a category and a Python regular expression',
      z.array(z.tuple([z.string(), expression])),
      'Which files are photos, and how albums are named and dated: pairs of a category and a Python regular expression over the path. Unset: every folder that holds photos is an album.',
    ),
  ),
  GALLERY_IGNORES: withDefault(
    [],
    structured(
      'a list of Python regular expressions',
      z.array(expression),
      'Python regular expressions for the paths that a scan leaves out in silence, matched from the start.',
    ),
  ),
  GALLERY_LEGACY_ENCODING: withDefault(
    'windows-1252',
    parsed(
      'the name of a character set, such as windows-1251 or shift_jis',
      (name) => new TextDecoder(name).encoding,
      'The character set of captions that are not UTF-8.',
    ),
  ),
  GALLERY_WATCH: parsed(
    'true or false',
    (value) => z.stringbool().parse(value.trim()),
    'Scan unasked: when a photo folder has changed and gone quiet, when a visitor meets a changed file, and once an hour. Unset: true, unless `GALLERY_SCAN_INTERVAL` is 0.',
  ),
  GALLERY_SCAN_INTERVAL: integer(
    0,
    YEAR_SECONDS,
    'Seconds from the end of one scan to the start of a periodic one. 0: no automatic scans, or with `GALLERY_WATCH=true` no periodic ones. Unset: an hour, or none with `GALLERY_WATCH=false`.',
  ),
};

export type ScannerSettings = SettingsOf<typeof scannerSettings>;

/** An owner who set the interval to 0 has asked for no automatic scans, and gets none by default. */
export function isWatching({ GALLERY_WATCH, GALLERY_SCAN_INTERVAL }: ScannerSettings): boolean {
  return GALLERY_WATCH ?? GALLERY_SCAN_INTERVAL !== 0;
}
