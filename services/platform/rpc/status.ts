import { Metadata, type ServiceError, status, type StatusObject } from '@grpc/grpc-js';
import { platformError } from '../error-codes.js';
import { type ErrorKind, GalleryError } from '../errors.js';
import { STATUS_NAMES } from './status-names.js';

/** Marks a status as a refusal that a handler meant, and tells apart the kinds that share a code. */
const KIND_HEADER = 'vitrine-error';
/** An earlier release sends neither of these. The parameters are a JSON object of strings. */
const CODE_HEADER = 'vitrine-error-code';
const PARAMETERS_HEADER = 'vitrine-error-parameters-bin';

export function toStatus(error: unknown): Partial<StatusObject> {
  if (!(error instanceof GalleryError))
    return { code: status.INTERNAL, details: 'See the log of the service.' };
  const metadata = new Metadata();
  metadata.set(KIND_HEADER, error.kind);
  metadata.set(CODE_HEADER, error.code);
  metadata.set(PARAMETERS_HEADER, Buffer.from(JSON.stringify(error.parameters)));
  return {
    code: status[STATUS_NAMES[error.kind]],
    details: error.message.slice(0, 2000).toWellFormed(),
    metadata,
  };
}

function parametersOf(metadata: Metadata): Record<string, string> {
  try {
    const [json = '{}'] = metadata.get(PARAMETERS_HEADER);
    return { ...(JSON.parse(String(json)) as Record<string, string>) };
  } catch {
    // The English sentence is whole without them.
    return {};
  }
}

export function fromStatus(cause: ServiceError, service: string): Error {
  const [kind] = cause.metadata.get(KIND_HEADER);
  if (typeof kind === 'string' && Object.hasOwn(STATUS_NAMES, kind)) {
    const [code = ''] = cause.metadata.get(CODE_HEADER);
    const parameters = parametersOf(cause.metadata);
    return new GalleryError(kind as ErrorKind, { code: String(code), parameters, message: cause.details });
  }
  // A service that crashed, hung or failed cannot answer, whatever the reason. Its own log has the cause.
  return platformError('service-unavailable', { service, cause });
}
