import { z } from 'zod';
import { RESIZER } from '../../../platform/rpc/contracts.js';
import { gatewayMessage } from '../../messages.js';
import { coded, count, id } from '../fields.js';
import { operation } from '../operation.js';
import { warningFields, warningsOf } from '../warnings.js';

export const getRendering = operation({
  method: 'GET',
  path: '/rendering',
  permission: 'admin',
  summary: 'How far rendering ahead of time has come, what failed, and what the resizer cannot do',
  answer: z.object({
    photosTotal: count,
    photosWaiting: count,
    failures: z
      .array(z.object({ photoId: id, path: z.string(), reason: z.string(), ...coded }))
      .describe('The first 200.'),
    failureTotal: count,
    ...warningFields,
  }),
  async run(context) {
    const [{ photosTotal, photosWaiting, failures, failureTotal }, warnings] = await Promise.all([
      context.catalog.GetRenderStatus({}),
      warningsOf(context.peers.client(RESIZER), gatewayMessage('resizer-silent')),
    ]);
    return { photosTotal, photosWaiting, failures, failureTotal, ...warnings };
  },
});
