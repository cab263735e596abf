import type { ErrorKind } from '../../platform/errors.js';
import type { EncodingOptions } from '../../media/encoding-options.js';
import type { ImageFormat, Preset } from '../../media/renditions.js';
import type { CodedMessage } from '../../platform/messages.js';

/** A file on this machine, and the fingerprint that it must have when opened. */
export interface LocalFile {
  path: Buffer;
  fingerprint: string;
}

export interface Output {
  preset: Preset;
  format: ImageFormat;
  animated: boolean;
}

/** Several renditions of one picture, which is decoded once. */
export interface DecodeRequest {
  input: LocalFile | Buffer;
  outputs: Output[];
  options: EncodingOptions;
  maxPixels: number;
  /** How much memory the decoder may take on for a TIFF. */
  maxBytes: number;
}

/** A decoder says `ready` once, and then answers each request in turn. */
export type DecodeReply =
  | { is: 'ready' }
  | { is: 'done'; renditions: Buffer[]; memoryBytes: number }
  | { is: 'failed'; kind: ErrorKind; said: CodedMessage; detail: string };
