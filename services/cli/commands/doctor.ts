import { setTimeout as pause } from 'node:timers/promises';
import { messageOf } from '../../platform/errors.js';
import type { ServiceName } from '../../platform/rpc/contracts.js';
import { withoutPasswords } from '../../platform/secrets.js';
import type { Check } from '../doctor/check.js';
import { checksOfGallery, checksOfService } from '../doctor/plan.js';
import { doctorSettings, readSettings } from '../settings.js';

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
export async function doctor(
  photos: string | undefined,
  { data, service }: { data?: string; service?: ServiceName },
): Promise<void> {
  const name = service ?? (photos === undefined ? readSettings(doctorSettings).GALLERY_SERVICE : undefined);
  const checks = name ? checksOfService(name) : checksOfGallery(photos, data);
  console.log(`ok    Settings${name ? ` of the ${name} service` : ''}`);
  for (const [check, outcome] of checks.map((each) => [each, faultOf(each)] as const)) {
    const fault = await outcome;
    if (fault === undefined && check.onlyIfFaulty) continue;
    const verdict = fault === undefined ? 'ok  ' : check.optional ? 'note' : 'FAIL';
    const details = fault === undefined ? [] : [fault, check.fix].filter(Boolean);
    console.log([`${verdict}  ${check.name}`, ...details].join('\n      '));
    if (verdict === 'FAIL') process.exitCode = 1;
  }
}
