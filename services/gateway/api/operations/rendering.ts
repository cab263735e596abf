import { z } from 'zod';
import { RESIZER } from '../../../platform/rpc/contracts.js';
import { count, id } from '../fields.js';
import { operation } from '../operation.js';
import { warningsOf } from '../warnings.js';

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
      warningsOf(
        context.peers.client(RESIZER),
        'The resizer does not answer, so new thumbnails cannot be made for now.',
      ),
    ]);
    return { photosTotal, photosWaiting, failures, failureTotal, warnings };
  },
});
