import sharp from 'sharp';
import { GalleryError, messageOf } from '../../platform/errors.js';
import { codedPartOf } from '../../platform/messages.js';
import { resizerError } from '../error-codes.js';
import { collectGarbage, NeedsMemory } from './memory.js';
import type { DecodeReply, DecodeRequest } from './protocol.js';
import { render } from './render.js';

// The decoder's process. See pool.ts for why it is one.

// Files are opened under names that repeat, so a cache by name would give one photo another's pixels.
sharp.cache(false);
sharp.concurrency(1);
sharp.block({ operation: ['VipsForeignLoad'] });
sharp.unblock({
  operation: ['Jpeg', 'Png', 'Webp', 'Tiff', 'Nsgif', 'Heif'].map((name) => `VipsForeignLoad${name}`),
});

async function answer(request: DecodeRequest): Promise<DecodeReply> {
  try {
    return { is: 'done', ...(await render(request)), memoryBytes: process.memoryUsage.rss() };
  } catch (error) {
    if (error instanceof NeedsMemory)
      return { is: 'needs-memory', bytes: error.bytes, overran: error.overran };
    const detail = messageOf(error);
    const firstLine = detail.trim().split('\n')[0]?.slice(0, 200) ?? '';
    const failure =
      error instanceof GalleryError ? error : resizerError('picture-undecodable', { detail: firstLine });
    return { is: 'failed', kind: failure.kind, said: codedPartOf(failure), detail };
  }
}

const send = (reply: DecodeReply): void => void process.send?.(reply, () => undefined);

// Ctrl-C reaches the whole process group, and the resizer decides when its decoders end.
process.on('SIGINT', () => undefined);
process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
process.on('message', (request: DecodeRequest) => void answer(request).then(send).then(collectGarbage));
send({ is: 'ready' });
