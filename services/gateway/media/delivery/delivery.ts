import type { IncomingMessage } from 'node:http';
import type { ByteRange } from '../../../platform/storage/storage.js';
import type { Answer, Exchange, AnswerCaching, StoredFile } from '../answer.js';

/** One way for bytes to reach a visitor. Access is checked, and conditions are settled, before it is asked. */
export interface Delivery {
  sendFile(exchange: Exchange, file: StoredFile, answer: Answer, range: ByteRange | undefined): Promise<void>;
  /** `url` is on the export service's internal port. */
  sendArchive(exchange: Exchange, url: string, answer: Answer, range: ByteRange | undefined): Promise<void>;
  /** Throws if this request must not be answered in this way. */
  admit?(request: IncomingMessage): void;
  /** Sends an image of the cache without asking whether it exists, or else leaves it to `lookFirst`. */
  sendUnseen?(
    exchange: Exchange,
    key: string,
    label: AnswerCaching,
    lookFirst: () => Promise<void>,
  ): Promise<void> | undefined;
  /** The ETag that the visitor will get, where that is not ours to choose. */
  etagOf?(file: StoredFile): string | undefined;
}
