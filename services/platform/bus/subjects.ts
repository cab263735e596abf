import type { MessageTypeDefinition } from '@grpc/proto-loader';
import type { AccessChanged } from '../../generated/access.js';
import type { CatalogChanged } from '../../generated/catalog.js';
import type { RenderJob } from '../../generated/resizer.js';
import type { ScanJob } from '../../generated/scanner.js';
import { lookUp } from '../rpc/contracts.js';

/** A name on the bus, and the proto message that travels under it. */
interface BusSubject<T> {
  name: string;
  encode(message: T): Uint8Array;
  decode(bytes: Uint8Array): T;
}

export type Topic<T> = BusSubject<T> & { kind: 'topic' };
export type Queue<T> = BusSubject<T> & { kind: 'queue' };

function subject<T extends object>(name: string, message: string): BusSubject<T> {
  const type = (): MessageTypeDefinition<T, T> => lookUp(message) as unknown as MessageTypeDefinition<T, T>;
  return {
    name,
    encode: (value) => type().serialize(value),
    decode: (bytes) => type().deserialize(Buffer.from(bytes)),
  };
}

export const ACCESS_CHANGED: Topic<AccessChanged> = {
  kind: 'topic',
  ...subject('access-changed', 'vitrine.access.v1.AccessChanged'),
};
export const CATALOG_CHANGED: Topic<CatalogChanged> = {
  kind: 'topic',
  ...subject('catalog-changed', 'vitrine.catalog.v1.CatalogChanged'),
};
export const SCAN_JOBS: Queue<ScanJob> = { kind: 'queue', ...subject('scan', 'vitrine.scanner.v1.ScanJob') };
export const RENDER_JOBS: Queue<RenderJob> = {
  kind: 'queue',
  ...subject('render', 'vitrine.resizer.v1.RenderJob'),
};
