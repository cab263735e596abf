import type { MethodDefinition } from '@grpc/proto-loader';
import type {
  TransferServiceDefinition as AccessTransferDefinition,
  AccessServiceDefinition,
  AdminServiceDefinition,
  RecipientServiceDefinition,
  ReviewServiceDefinition,
  SignInCodeServiceDefinition,
  TreeServiceDefinition,
} from '../../generated/access.js';
import type {
  TransferServiceDefinition as CatalogTransferDefinition,
  CatalogServiceDefinition,
  CollectionServiceDefinition,
  ScanningServiceDefinition,
} from '../../generated/catalog.js';
import type { ExportServiceDefinition } from '../../generated/export.js';
import type { GatewayServiceDefinition } from '../../generated/gateway.js';
import type { MailServiceDefinition } from '../../generated/mail.js';
import type { ResizerServiceDefinition } from '../../generated/resizer.js';
import type { ScannerServiceDefinition } from '../../generated/scanner.js';

export const SERVICE_NAMES = ['catalog', 'access', 'scanner', 'resizer', 'export', 'gateway'] as const;
/** With the one that runs only where an SMTP server is set. */
export const ALL_SERVICE_NAMES = [...SERVICE_NAMES, 'mail'] as const;
export type ServiceName = (typeof ALL_SERVICE_NAMES)[number];

/** A gRPC service of the protos. `D` is its generated definition. */
export interface Contract<D> {
  /** The service that answers it. */
  home: ServiceName;
  /** As in the protos, with its package. */
  name: string;
  /** Only carries the type. */
  readonly definition?: D;
}

/** The calls of a generated definition, without its index signature. */
export type Calls<D> = { [K in keyof D as string extends K ? never : K]: D[K] };

/** A call's messages: `Init` as they may be sent, and as they are received with every default filled in. */
export type Messages<M> =
  M extends MethodDefinition<infer RequestInit, infer ResponseInit, infer Request, infer Response>
    ? { requestInit: RequestInit; responseInit: ResponseInit; request: Request; response: Response }
    : never;

function contract<D>(home: ServiceName, service: string): Contract<D> {
  return { home, name: `vitrine.${home}.v1.${service}` };
}

export const CATALOG = contract<CatalogServiceDefinition>('catalog', 'CatalogService');
export const COLLECTIONS = contract<CollectionServiceDefinition>('catalog', 'CollectionService');
export const SCANNING = contract<ScanningServiceDefinition>('catalog', 'ScanningService');
export const ACCESS = contract<AccessServiceDefinition>('access', 'AccessService');
export const ADMIN = contract<AdminServiceDefinition>('access', 'AdminService');
export const REVIEW = contract<ReviewServiceDefinition>('access', 'ReviewService');
export const SIGN_IN_CODES = contract<SignInCodeServiceDefinition>('access', 'SignInCodeService');
export const RECIPIENTS = contract<RecipientServiceDefinition>('access', 'RecipientService');
export const TREE = contract<TreeServiceDefinition>('access', 'TreeService');
export const CATALOG_TRANSFER = contract<CatalogTransferDefinition>('catalog', 'TransferService');
export const ACCESS_TRANSFER = contract<AccessTransferDefinition>('access', 'TransferService');
export const SCANNER = contract<ScannerServiceDefinition>('scanner', 'ScannerService');
export const RESIZER = contract<ResizerServiceDefinition>('resizer', 'ResizerService');
export const EXPORT = contract<ExportServiceDefinition>('export', 'ExportService');
export const MAIL = contract<MailServiceDefinition>('mail', 'MailService');
export const GATEWAY = contract<GatewayServiceDefinition>('gateway', 'GatewayService');
