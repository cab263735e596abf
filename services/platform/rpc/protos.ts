// Loads the protos, for encoding their messages and calling their services.
import { readdirSync } from 'node:fs';
import {
  loadSync,
  type MessageTypeDefinition,
  type MethodDefinition,
  type PackageDefinition,
} from '@grpc/proto-loader';
import { packageFile } from '../package-files.js';

/** `Init` is a message as it may be sent, and `Message` as it is received, with every default filled in. */
export interface Codec<Init, Message> {
  encode: (message: Init) => Buffer;
  decode: (bytes: Buffer) => Message;
}

export type Method = MethodDefinition<object, object>;

let loaded: PackageDefinition | undefined;

/** A service or message, by its full name. */
function lookUp(name: string): unknown {
  const root = packageFile('protos');
  loaded ??= loadSync(
    readdirSync(root, { recursive: true, encoding: 'utf8' }).filter((file) => file.endsWith('.proto')),
    { includeDirs: [root], longs: Number, enums: String, defaults: true, oneofs: true },
  );
  const found = loaded[name];
  if (!found) throw new Error(`The protos do not define ${name}`);
  return found;
}

/** Takes a message's full name, as in `vitrine.catalog.v1.Photo`. */
export function codecOf<Init, Message>(name: string): Codec<Init, Message> {
  let found: MessageTypeDefinition<Init, Message> | undefined;
  const type = (): MessageTypeDefinition<Init, Message> =>
    (found ??= lookUp(name) as MessageTypeDefinition<Init, Message>);
  return { encode: (message) => type().serialize(message), decode: (bytes) => type().deserialize(bytes) };
}

/** A service's calls, by their names. */
export function methodsOf({ name }: { name: string }): Record<string, Method> {
  return lookUp(name) as Record<string, Method>;
}

/** Only the calls that the protos mark as safe to repeat are tried again. */
export function isRepeatable({ options }: Method): boolean {
  return String(options.idempotency_level) !== 'IDEMPOTENCY_UNKNOWN';
}
