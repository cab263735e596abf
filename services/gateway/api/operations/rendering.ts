import { z } from 'zod';
import { isKind } from '../../../platform/errors.js';
import { RESIZER } from '../../../platform/rpc/contracts.js';
import { gatewayMessage } from '../../messages.js';
import { coded, count, id } from '../fields.js';
import { operation } from '../operation.js';
import { warningFields, warningsOf } from '../warnings.js';

/** Short, so that the overview opens while the resizer is down. */
const ESTIMATE_DEADLINE_MS = 1000;

export const getRendering = operation({
  method: 'GET',
  path: '/rendering',
  permission: 'admin',
  summary: 'How far rendering ahead of time has come, what failed, and what the resizer cannot do',
  answer: z.object({
    photosTotal: count,
    photosWaiting: count,
    photosWithoutTiles: count.describe('Of those that wait. Tiles are made before any large view.'),
    secondsLeft: count.nullable().describe("An estimate, at one resizer's pace. Null until it has one."),
    tileSecondsLeft: count.nullable().describe('The same, until every photo has its tiles.'),
    failures: z
      .array(z.object({ photoId: id, path: z.string(), reason: z.string(), ...coded }))
      .describe('The first 200.'),
    failureTotal: count,
    ...warningFields,
  }),
  async run(context) {
    const resizer = context.peers.client(RESIZER);
    const [{ photosTotal, photosWaiting, photosWithoutTiles, failures, failureTotal }, warnings] =
      await Promise.all([
        context.catalog.GetRenderStatus({}),
        warningsOf(resizer, gatewayMessage('resizer-silent')),
      ]);
    const waiting = { photosWaiting, photosWithoutTiles };
    const left =
      photosWaiting === 0
        ? { seconds: 0, tileSeconds: 0 }
        : await resizer
            .EstimateTime(waiting, { deadlineMs: ESTIMATE_DEADLINE_MS })
            .catch((error: unknown) => {
              if (!isKind(error, 'unavailable', 'busy')) throw error;
            });
    const times = { secondsLeft: left?.seconds ?? null, tileSecondsLeft: left?.tileSeconds ?? null };
    return { photosTotal, ...waiting, ...times, failures, failureTotal, ...warnings };
  },
});
