import type { View } from '../view/view.js';
import type { Seen } from './lists/last-visit.js';

/** All that a visitor's page may depend on, beside its address and its language. */
export interface Browsing {
  view: View;
  query: URLSearchParams;
  showPublic: boolean;
  /** On lists of albums: what this viewer had seen before this visit. */
  seen?: Seen;
}
