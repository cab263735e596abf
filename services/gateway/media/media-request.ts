import type { IncomingMessage } from 'node:http';
import type { Parts } from '../parts.js';
import type { View } from '../view/view.js';
import type { Exchange } from './answer.js';
import type { Delivery } from './delivery/delivery.js';

export interface MediaParts extends Pick<Parts, 'settings' | 'peers' | 'photos' | 'cache'> {
  delivery: Delivery;
  /** For bytes that lie in no storage, which only the gateway can send. */
  stream: Delivery;
  /** The visitor's address, for the limits that count by visitor. */
  clientOf: (request: IncomingMessage) => string;
  /** For when an original turns out to be gone, or not the scanned file. */
  reportChangedFile: () => void;
}

/** A request to a media route, with its viewer known. */
export interface MediaRequest extends Exchange {
  view: View;
  /** Of the photo or album. */
  id: number;
  /** The content version of one file of the shot, where the address names one. */
  version?: string;
  /** Without its `?`, and with the fields of a posted form. */
  query: string;
}
