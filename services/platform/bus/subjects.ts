import type { AccessChanged } from '../../generated/access.js';
import type { CatalogChanged } from '../../generated/catalog.js';
import type { PreviewJob, RenderJob } from '../../generated/resizer.js';
import type { ScanJob } from '../../generated/scanner.js';
import { codecOf } from '../rpc/protos.js';

/** A name on the bus, and the proto message that travels under it. */
interface BusSubject<T> {
  name: string;
  encode(message: T): Uint8Array;
  decode(bytes: Uint8Array): T;
}

export type Topic<T> = BusSubject<T> & { kind: 'topic' };
export type Queue<T> = BusSubject<T> & { kind: 'queue' };

function subject<T extends object>(name: string, message: string): BusSubject<T> {
  const { encode, decode } = codecOf<T, T>(message);
  return { name, encode, decode: (bytes) => decode(Buffer.from(bytes)) };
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
export const PREVIEW_JOBS: Queue<PreviewJob> = {
  kind: 'queue',
  ...subject('preview', 'vitrine.resizer.v1.PreviewJob'),
};
