import { setTimeout as pause } from 'node:timers/promises';
import { z } from 'zod';
import type { ScanOptionsInit } from '../generated/catalog.js';
import { isKind } from '../platform/errors.js';
import type { ApiClient } from './api-client.js';
import { type ScanAnswer, scanAnswer } from './scan-report.js';

/** A scan outlives a gateway's restart, so the command that watches it should too. */
const PATIENCE_MS = 60_000;

export async function startScan(api: ApiClient, options: ScanOptionsInit): Promise<number> {
  return (await api.json('POST', '/scans', z.object({ id: z.number() }), options)).id;
}

/** Gives a scan's report once it has ended. */
export async function followScan(
  api: ApiClient,
  id: number,
  onProgress?: (scan: ScanAnswer) => void,
): Promise<ScanAnswer> {
  let answeredAt = Date.now();
  for (let waitMs = 50; ; waitMs = Math.min(waitMs * 1.5, 500)) {
    await pause(waitMs);
    try {
      const scan = await api.json('GET', `/scans/${id}`, scanAnswer);
      if (scan.state !== 'queued' && scan.state !== 'running') return scan;
      answeredAt = Date.now();
      onProgress?.(scan);
    } catch (error) {
      if (!isKind(error, 'unavailable') || Date.now() - answeredAt > PATIENCE_MS) throw error;
    }
  }
}
