// Encodes and decodes the messages of the protos, which the build has parsed. @grpc/proto-loader would also
// describe every message for reflection, which nothing here uses and each start would wait for.
import { readFileSync } from 'node:fs';
import type { MethodDefinition } from '@grpc/grpc-js';
import protobuf, { type INamespace, type Root, type Type } from 'protobufjs';
import { packageFile } from '../package-files.js';

/** The generated types assume these. See deploy/build/contracts.js. */
const AS_RECEIVED = { longs: Number, enums: String, defaults: true, oneofs: true };

/** `Init` is a message as it may be sent, and `Message` as it is received, with every default filled in. */
export interface Codec<Init, Message> {
  encode: (message: Init) => Buffer;
  decode: (bytes: Uint8Array) => Message;
}

export interface Method extends MethodDefinition<object, object> {
  /** The protos mark it as safe to try again. */
  repeatable: boolean;
}

let loaded: Root | undefined;

function root(): Root {
  return (loaded ??= protobuf.Root.fromJSON(
    JSON.parse(readFileSync(packageFile('dist/protos.json'), 'utf8')) as INamespace,
  ));
}

/** Takes a message's full name, as in `vitrine.catalog.v1.Photo`. */
export function codecOf<Init extends object, Message>(name: string): Codec<Init, Message> {
  let found: Type | undefined;
  const type = (): Type => (found ??= root().lookupType(name));
  return {
    // In Node.js, protobufjs writes into a Buffer.
    encode: (message) => type().encode(type().fromObject(message)).finish() as Buffer,
    decode: (bytes) => type().toObject(type().decode(bytes), AS_RECEIVED) as Message,
  };
}

/** A service's calls, by their names. None of them streams. */
export function methodsOf(service: { name: string }): Record<string, Method> {
  const methods = root()
    .lookupService(service.name)
    .methodsArray.map((method): [string, Method] => {
      const { name, resolvedRequestType, resolvedResponseType, options } = method.resolve() as typeof method;
      const request = codecOf<object, object>(resolvedRequestType?.fullName ?? '');
      const response = codecOf<object, object>(resolvedResponseType?.fullName ?? '');
      return [
        name,
        {
          path: `/${service.name}/${name}`,
          requestStream: false,
          responseStream: false,
          requestSerialize: request.encode,
          requestDeserialize: request.decode,
          responseSerialize: response.encode,
          responseDeserialize: response.decode,
          repeatable: ['IDEMPOTENT', 'NO_SIDE_EFFECTS'].includes(String(options?.idempotency_level)),
        },
      ];
    });
  return Object.fromEntries(methods);
}
