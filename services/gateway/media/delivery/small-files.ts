import { closeSync, constants, fstatSync, open, read } from 'node:fs';
import { LRUCache } from 'lru-cache';
import { writeHead } from '../answer.js';
import type { Delivery } from './delivery.js';
import { SMALL_BYTES } from './stream.js';

const RECENT_BYTES = 16 * 1024 * 1024;
/** About what an entry's key, timer and objects take. */
const ENTRY_BYTES = 1024;

interface SmallFile {
  bytes: Buffer;
  modifiedAt: number;
}

/**
 * Reads a whole file in two trips to the thread pool, which are most of its cost. It gives
 * nothing for a file that is missing, large or unreadable: the usual way then renders it or names the fault.
 */
function readSmallFile(path: string, done: (file?: SmallFile) => void): void {
  open(path, constants.O_RDONLY | constants.O_NONBLOCK, (notOpened, descriptor) => {
    if (notOpened) return done();
    const finish = (file?: SmallFile): void => {
      try {
        closeSync(descriptor);
      } catch {
        // A network disk can fail here. The descriptor is released all the same.
      }
      done(file);
    };
    try {
      // The file has just been opened, so this waits for no disk.
      const { size, mtimeMs } = fstatSync(descriptor);
      if (size === 0 || size > SMALL_BYTES) return finish();
      read(descriptor, Buffer.allocUnsafeSlow(size), 0, size, 0, (error, length, bytes) =>
        finish(error || length < size ? undefined : { bytes, modifiedAt: mtimeMs }),
      );
    } catch {
      finish();
    }
  });
}

/**
 * Lets the gateway send a small rendition from the cache's folder without looking for it first. The latest stay
 * in memory for a minute. A key names its content, so they cannot be out of date, and access is checked before.
 */
export function withSmallFiles(stream: Delivery, folder: string): Delivery {
  const recent = new LRUCache<string, SmallFile>({
    maxSize: RECENT_BYTES,
    sizeCalculation: ({ bytes }) => bytes.length + ENTRY_BYTES,
    ttl: 60_000,
    ttlAutopurge: true,
  });

  return {
    ...stream,
    sendUnseen({ response }, key, label, lookFirst) {
      const send = ({ bytes, modifiedAt }: SmallFile): undefined =>
        void writeHead(response, { size: bytes.length, modifiedAt, ...label }).end(bytes);
      const known = recent.get(key);
      if (known) return send(known);
      return new Promise<SmallFile | undefined>((resolve) => readSmallFile(`${folder}/${key}`, resolve)).then(
        (file) => {
          if (!file) return lookFirst();
          recent.set(key, file);
          return send(file);
        },
      );
    },
  };
}
