import type { VNode } from 'preact';
import type { Failure } from '../http/failures.js';
import { Notice } from './layout.js';

export function failurePage({ message }: Failure): VNode {
  return <Notice title={message}>{null}</Notice>;
}
