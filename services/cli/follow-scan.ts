import { setTimeout as pause } from 'node:timers/promises';
import { z } from 'zod';
import type { ScanOptionsInit } from '../generated/catalog.js';
import { isKind } from '../platform/errors.js';
import type { ApiClient } from './api-client.js';
import { type ScanAnswer, scanAnswer } from './scan-report.js';

/** A scan outlives a gateway's restart, so the command that watches it should too. */
const PATIENCE_MS = 60_000;

const isUnfinished = ({ state }: Pick<ScanAnswer, 'state'>): boolean =>
  state === 'queued' || state === 'running';

export async function startScan(api: ApiClient, options: ScanOptionsInit): Promise<number> {
  return (await api.json('POST', '/scans', z.object({ id: z.number() }), options)).id;
}

/** Asks for a scan's report until the scan has ended, and gives the last one. */
export async function untilScanEnds<Report extends Pick<ScanAnswer, 'state'>>(
  ask: () => Promise<Report>,
  onProgress?: (scan: Report) => void,
): Promise<Report> {
  let answeredAt = Date.now();
  for (let waitMs = 50; ; waitMs = Math.min(waitMs * 1.5, 500)) {
    await pause(waitMs);
    try {
      const scan = await ask();
      if (!isUnfinished(scan)) return scan;
      answeredAt = Date.now();
      onProgress?.(scan);
    } catch (error) {
      if (!isKind(error, 'unavailable') || Date.now() - answeredAt > PATIENCE_MS) throw error;
    }
  }
}

/** Gives a scan's report once it has ended. */
export function followScan(
  api: ApiClient,
  id: number,
  onProgress?: (scan: ScanAnswer) => void,
): Promise<ScanAnswer> {
  return untilScanEnds(() => api.json('GET', `/scans/${id}`, scanAnswer), onProgress);
}

/** Does what cannot be done beside a scan, once those that run or wait have ended. */
export async function afterScans<T>(api: ApiClient, work: () => Promise<T>): Promise<T> {
  const { scans } = await api.json(
    'GET',
    '/scans',
    z.object({ scans: z.array(scanAnswer.pick({ id: true, state: true })) }),
  );
  const last = scans.find(isUnfinished);
  if (last) {
    console.error('Waiting for a scan to end...');
    await followScan(api, last.id);
  }
  return work();
}
