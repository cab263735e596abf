import { z } from 'zod';
import { isKind } from '../../../platform/errors.js';
import { RESIZER } from '../../../platform/rpc/contracts.js';
import type { Context } from '../context.js';
import { count, id } from '../fields.js';
import { operation } from '../operation.js';

/** Short enough for the overview to open while the resizer is down, and long enough for ffmpeg's first start. */
const STATUS_DEADLINE_MS = 5000;

async function resizerWarnings({ peers }: Context): Promise<string[]> {
  try {
    return (await peers.client(RESIZER).GetStatus({}, { deadlineMs: STATUS_DEADLINE_MS })).warnings;
  } catch (error) {
    if (!isKind(error, 'unavailable', 'busy')) throw error;
    return ['The resizer does not answer, so new thumbnails cannot be made for now.'];
  }
}

export const getRendering = operation({
  method: 'GET',
  path: '/rendering',
  permission: 'admin',
  summary: 'How far rendering ahead of time has come, what failed, and what the resizer cannot do',
  answer: z.object({
    photosTotal: count,
    photosWaiting: count,
    failures: z
      .array(z.object({ photoId: id, path: z.string(), reason: z.string() }))
      .describe('The first 200.'),
    failureTotal: count,
    warnings: z.array(z.string()),
  }),
  async run(context) {
    const [{ photosTotal, photosWaiting, failures, failureTotal }, warnings] = await Promise.all([
      context.catalog.GetRenderStatus({}),
      resizerWarnings(context),
    ]);
    return { photosTotal, photosWaiting, failures, failureTotal, warnings };
  },
});
