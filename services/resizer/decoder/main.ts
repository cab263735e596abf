import sharp from 'sharp';
import { GalleryError, messageOf } from '../../platform/errors.js';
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
    return { is: 'done', renditions: await render(request), memoryBytes: process.memoryUsage.rss() };
  } catch (error) {
    const detail = messageOf(error);
    if (error instanceof GalleryError)
      return { is: 'failed', kind: error.kind, message: error.message, detail };
    const message = `The picture cannot be decoded (${detail.trim().split('\n')[0]?.slice(0, 200)}).`;
    return { is: 'failed', kind: 'unprocessable', message, detail };
  }
}

const send = (reply: DecodeReply): void => void process.send?.(reply, () => undefined);

// Ctrl-C reaches the whole process group, and the resizer decides when its decoders end.
process.on('SIGINT', () => undefined);
process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
process.on('message', (request: DecodeRequest) => void answer(request).then(send));
send({ is: 'ready' });
