import { codedMessage, type CodedMessage, type ValuesFor } from './messages.js';

export type ErrorKind =
  | 'invalid'
  | 'unauthenticated'
  | 'forbidden'
  | 'not-found'
  | 'conflict'
  /** Well-formed, but it cannot be done with this data. */
  | 'unprocessable'
  | 'too-large'
  /** This caller has asked too often. */
  | 'rate-limited'
  /** A bounded queue is full. */
  | 'busy'
  | 'unavailable';

/**
 * A failure that has a sentence fit for the person who asked. What only the operator should see goes
 * in `cause`. Any other error is a fault of ours, and its text stays in the log.
 */
export class GalleryError extends Error implements CodedMessage {
  readonly kind: ErrorKind;
  readonly code: string;
  readonly parameters: Record<string, string>;

  /** Only to pass on a failure that has its code already. A new one comes from a table: see `defineErrors`. */
  constructor(kind: ErrorKind, { code, parameters, message }: CodedMessage, options?: ErrorOptions) {
    super(message, options);
    this.name = 'GalleryError';
    this.kind = kind;
    this.code = code;
    this.parameters = parameters;
  }
}

/** `english-only` marks what no page shows: it reaches only a terminal, a log or a client of the API. */
type ErrorRow = readonly [kind: ErrorKind, english: string, mark?: 'english-only'];

interface ErrorMaker<Table extends Record<string, ErrorRow>> {
  <Code extends keyof Table & string>(
    code: Code,
    ...values: ValuesFor<Table[Code][1], ErrorOptions>
  ): GalleryError;
  table: Table;
}

/** Makes the function that gives a table's errors. It takes a code, then the parameters and any `cause`. */
export function defineErrors<const Table extends Record<string, ErrorRow>>(table: Table): ErrorMaker<Table> {
  function make(code: string, { cause, ...values }: ErrorOptions = {}): GalleryError {
    const [kind, english] = table[code] as ErrorRow;
    return new GalleryError(kind, codedMessage(code, english, values), cause ? { cause } : undefined);
  }
  return Object.assign(make, { table });
}

export function isKind(error: unknown, ...kinds: ErrorKind[]): error is GalleryError {
  return error instanceof GalleryError && kinds.includes(error.kind);
}

export function messageOf(error: unknown): string {
  return typeof error === 'object' && error !== null && 'message' in error
    ? String(error.message)
    : String(error);
}

/** The code of a system or driver error, such as ENOENT. */
export function codeOf(error: unknown): unknown {
  return typeof error === 'object' && error !== null && 'code' in error ? error.code : undefined;
}
