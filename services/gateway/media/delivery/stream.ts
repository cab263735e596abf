import { once } from 'node:events';
import { get, type IncomingMessage } from 'node:http';
import type { Readable } from 'node:stream';
import { platformError } from '../../../platform/error-codes.js';
import type { GalleryError } from '../../../platform/errors.js';
import { closeSignal, PROOF_HEADER, sendBody } from '../../../platform/http-transfer.js';
import { changedSinceScan } from '../../../media/originals.js';
import { currentRequestId } from '../../../platform/request-id.js';
import { Semaphore } from '../../../platform/semaphore.js';
import type { ByteRange } from '../../../platform/storage/storage.js';
import { gatewayError } from '../../error-codes.js';
import { type Answer, type Exchange, type StoredFile, writeHead } from '../answer.js';
import type { Delivery } from './delivery.js';

/** A body up to this size is read in one go, and holds nothing open while the visitor reads it. */
export const SMALL_BYTES = 256 * 1024;
const EXPORT_DEADLINE_MS = 30_000;

export function rangeHeader(range: ByteRange | undefined): string {
  return range ? `bytes=${range.start}-${range.end}` : '';
}

async function fetchArchive(
  url: string,
  proof: string,
  range: string,
  signal: AbortSignal,
): Promise<Readable> {
  const headers = { [PROOF_HEADER]: proof, 'X-Request-Id': currentRequestId() ?? '', Range: range };
  const request = get(url, { headers, signal, agent: false });
  const deadline = setTimeout(() => request.destroy(new Error('It did not answer.')), EXPORT_DEADLINE_MS);
  const unavailable = (cause: unknown): GalleryError => gatewayError('archive-unavailable', { cause });
  const [body] = (await once(request, 'response')
    .catch((cause: unknown) => Promise.reject(unavailable(cause)))
    .finally(() => clearTimeout(deadline))) as [IncomingMessage];
  // From here on a fault shows in the body.
  request.on('error', () => undefined);
  if (body.statusCode === (range ? 206 : 200)) return body;
  body.destroy();
  if (body.statusCode === 429) throw platformError('too-many-own-downloads');
  throw unavailable(new Error(`The export service answered ${body.statusCode}.`));
}

/** Call it once an original is open: another file, perhaps a hidden one, may have taken its name since the check. */
async function assertUnchanged({ role, storage, info }: StoredFile): Promise<void> {
  if (role === 'photo' && (await storage.stat(info.key))?.version !== info.version) throw changedSinceScan();
}

/** The gateway sends the bytes. The other modes fall back on it for what their server cannot send. */
export function streamDelivery(proof: string, clientOf: (request: IncomingMessage) => string): Delivery {
  const transfers = new Semaphore('downloads', { total: 256, perClient: 64 });

  return {
    async sendFile({ request, response }, file, answer, range) {
      const { storage, info } = file;
      const length = range ? range.end - range.start + 1 : info.size;
      if (length > SMALL_BYTES) {
        return transfers.use(clientOf(request), async () => {
          // The listener keeps an early error from ending the process. `sendBody` still gets that error.
          const body = (await storage.read(info.key, range)).on('error', () => undefined);
          await assertUnchanged(file).catch((error: unknown) => {
            body.destroy();
            throw error;
          });
          await sendBody(writeHead(response, answer, range), body, length);
        });
      }
      const bytes = await storage.readBytes(info.key, range?.start ?? 0, length);
      if (bytes.length !== length) throw gatewayError('file-changed');
      await assertUnchanged(file);
      writeHead(response, answer, range).end(bytes);
    },

    async sendArchive({ response }: Exchange, url: string, answer: Answer, range) {
      const body = await fetchArchive(url, proof, rangeHeader(range), closeSignal(response));
      writeHead(response, answer, range).flushHeaders();
      await sendBody(response, body, range ? range.end - range.start + 1 : answer.size);
    },
  };
}
