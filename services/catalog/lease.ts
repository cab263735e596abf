import { randomUUID } from 'node:crypto';
import { setTimeout as pause } from 'node:timers/promises';
import { catalogError } from './error-codes.js';
import type { Lease, ScanStore } from './store/store.js';

/** How long the work of a process that died holds up the next scan. */
const LEASE_MS = 10_000;
const RENEW_AFTER_MS = 1000;
const WAIT_MS = 3000;

/** Takes the lease, if it is still as it was seen and has run out. Gives its token. */
export async function takeLease(scans: ScanStore, seen: Lease, scanId: number): Promise<string | undefined> {
  if (seen.expiresAt > Date.now()) return undefined;
  const lease = { token: randomUUID(), scanId, expiresAt: Date.now() + LEASE_MS };
  const taken = await scans.swapLease(lease, { token: seen.token, expiresAt: seen.expiresAt });
  return taken ? lease.token : undefined;
}

/** The fence before every write: rejects once the lease has passed to another. Gives the id of its scan. */
export async function renewLease(scans: ScanStore, token: string, extraMs = 0): Promise<number> {
  const held = await scans.lease();
  const expiresAt = Date.now() + LEASE_MS + extraMs;
  const fresh = expiresAt - held.expiresAt < RENEW_AFTER_MS;
  const holds =
    token !== '' &&
    held.token === token &&
    (fresh || (await scans.swapLease({ ...held, expiresAt }, { token })));
  if (!holds) throw catalogError('scan-taken-over');
  return held.scanId;
}

export async function releaseLease(scans: ScanStore, token: string): Promise<void> {
  if (token !== '') await scans.swapLease({ token: randomUUID(), scanId: 0, expiresAt: 0 }, { token });
}

/** Takes the lease for other work than a scan. By default it outwaits a holder that has died. */
export async function awaitLease(scans: ScanStore, waitMs = LEASE_MS + WAIT_MS): Promise<string> {
  for (const deadline = Date.now() + waitMs; Date.now() < deadline; await pause(50)) {
    const token = await takeLease(scans, await scans.lease(), 0);
    if (token !== undefined) return token;
  }
  throw catalogError('scan-running');
}

/** Does other work on photos while no scan runs. The work calls `renew` before each of its writes. */
export async function betweenScans<T>(
  scans: ScanStore,
  work: (renew: () => Promise<unknown>) => Promise<T>,
  { patient = false } = {},
): Promise<T> {
  const token = await awaitLease(scans, patient ? undefined : WAIT_MS);
  try {
    return await work(() => renewLease(scans, token));
  } finally {
    await releaseLease(scans, token);
  }
}
