import { setTimeout as pause } from 'node:timers/promises';
import { messageOf } from '../../platform/errors.js';
import { withoutPasswords } from '../../platform/secrets.js';
import type { Check } from '../doctor/check.js';
import { galleryChecks } from '../doctor/gallery-checks.js';
import { mailChecks } from '../doctor/mail-checks.js';
import { serverChecks } from '../doctor/server-checks.js';
import { allSettings, readSettings } from '../settings.js';

const PATIENCE_SECONDS = 20;

function explain(error: unknown): string {
  const cause = error instanceof Error && error.cause ? ` (${messageOf(error.cause)})` : '';
  return withoutPasswords(messageOf(error) + cause);
}

/** Gives the fault, if there is one. */
function faultOf(check: Check): Promise<string | undefined> {
  const silence = pause(PATIENCE_SECONDS * 1000, `No answer in ${PATIENCE_SECONDS} seconds.`);
  return Promise.race([check.run().then(() => undefined, explain), silence]);
}

/** `vitrine doctor`. Wrong settings end it at once, with all their faults. */
export async function doctor(photos: string | undefined, { data }: { data?: string }): Promise<void> {
  const settings = readSettings(allSettings, { GALLERY_PHOTO_STORAGE: photos, GALLERY_DATA: data });
  console.log('ok    Settings');
  if (!settings.GALLERY_PHOTO_STORAGE) {
    console.log('note  Photos\n      None are named: give their folder, or set GALLERY_PHOTO_STORAGE.');
  }
  const checks = [...serverChecks(settings), ...mailChecks(settings), ...galleryChecks(settings, data)];
  for (const [check, outcome] of checks.map((each) => [each, faultOf(each)] as const)) {
    const fault = await outcome;
    const verdict = fault === undefined ? 'ok  ' : check.optional ? 'note' : 'FAIL';
    const details = fault === undefined ? [] : [fault, check.fix].filter(Boolean);
    console.log([`${verdict}  ${check.name}`, ...details].join('\n      '));
    if (verdict === 'FAIL') process.exitCode = 1;
  }
}
