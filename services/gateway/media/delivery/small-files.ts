import { closeSync, constants, fstatSync, open, read } from 'node:fs';
import { writeHead } from '../answer.js';
import type { Delivery } from './delivery.js';
import { SMALL_BYTES } from './stream.js';

interface SmallFile {
  bytes: Buffer;
  modifiedAt: number;
}

/**
 * Reads a whole file in two trips to the thread pool, which are most of a warm thumbnail's cost. It gives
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
      read(descriptor, Buffer.allocUnsafe(size), 0, size, 0, (error, length, bytes) =>
        finish(error || length < size ? undefined : { bytes, modifiedAt: mtimeMs }),
      );
    } catch {
      finish();
    }
  });
}

/** Lets the gateway send a small rendition from the cache's folder without looking for it first. */
export function withSmallFiles(stream: Delivery, folder: string): Delivery {
  return {
    ...stream,
    sendUnseen: ({ response }, key, label, lookFirst) =>
      new Promise<SmallFile | undefined>((resolve) => readSmallFile(`${folder}/${key}`, resolve)).then(
        (file) => {
          if (!file) return lookFirst();
          const answer = { size: file.bytes.length, modifiedAt: file.modifiedAt, ...label };
          return void writeHead(response, answer).end(file.bytes);
        },
      ),
  };
}
